// Makes a project of files or a folder that the user chose.
import { Compiler } from "./compiler";
import type { Contents } from "./protocol";
import type { Project } from "./store";

/** The most that is read, in MiB. */
const LARGEST = 200;

/** Hidden files, such as a repository's, and documents are no part of a grammar. */
const OTHERS = /(^|\/)\.|~$|\.(pdf|png|jpe?g|docx?|pptx?|zip|jar)$/i;

let chosen = new Map<string, Contents>();
const surveyor = new Compiler(() => ({ files: chosen, main: "" }));

/** Files with no rules and no configuration among them are added to `current`. */
export async function openFiles(list: File[], current: Project): Promise<{ project: Project; isNew: boolean }> {
  const folder = list[0]?.webkitRelativePath.split("/")[0];
  const pathOf = (file: File): string => (folder ? file.webkitRelativePath.slice(folder.length + 1) : file.name);
  const wanted = list.filter((file) => !OTHERS.test(pathOf(file))).sort((a, b) => pathOf(a).localeCompare(pathOf(b)));
  if (wanted.length === 0) throw new Error("There is no grammar among these files.");
  if (wanted.reduce((sum, file) => sum + file.size, 0) > LARGEST << 20) {
    throw new Error(`These files have more than ${LARGEST} MiB; choose only those of the grammar.`);
  }
  const files = new Map<string, Contents>();
  for (const file of wanted) files.set(pathOf(file), new Uint8Array(await file.arrayBuffer()));

  chosen = new Map(files);
  const paths = [...files.keys()];
  const survey = await surveyor.reply("survey", { paths });
  if (!survey) throw new Error("These files could not be read.");
  for (const [index, path] of paths.entries()) {
    const text = survey.texts[index];
    if (typeof text === "string") files.set(path, text);
  }
  if (survey.main === null) {
    if (folder) throw new Error("No file in this folder has rules or a configuration.");
    return { project: { ...current, files: new Map([...current.files, ...files]) }, isNew: false };
  }
  return { project: { title: folder || survey.main, files, main: survey.main, sentence: "" }, isNew: true };
}
