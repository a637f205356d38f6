// The grammars that the page knows: the examples, and the user's own, kept in the browser.
import { createStore, del, entries, set, type UseStore } from "idb-keyval";
import { notify } from "./dom";
import type { Contents } from "./protocol";

export type Project = { title: string; files: Map<string, Contents>; main: string; sentence: string };

type Saved = Project & { savedAt: number };

const database: UseStore = createStore("lfgc-playground", "projects");

export function example(title: string): Project | undefined {
  const found = EXAMPLES.find((it) => it.title === title);
  return found && { title, files: new Map(found.files), main: found.files[0]?.[0] ?? "", sentence: found.sentence };
}

export function haveSameFiles(one: Project, other: Project): boolean {
  const same = (a: Contents, b?: Contents): boolean => a === b || (typeof a !== "string" && `${a}` === `${b}`);
  return one.files.size === other.files.size && [...one.files].every(([path, it]) => same(it, other.files.get(path)));
}

export class Store {
  private saved = new Map<string, Saved>();
  private hasFailed = false;

  static async open(): Promise<Store> {
    const store = new Store();
    await store.attempt(async () => {
      store.saved = new Map(await entries<string, Saved>(database));
    });
    return store;
  }

  /** The titles of the user's own grammars. */
  own(): string[] {
    return [...this.saved.keys()].filter((title) => !example(title)).sort();
  }

  get(title: string): Project | undefined {
    return this.saved.get(title) ?? example(title);
  }

  latest(): Project {
    const [newest] = [...this.saved.values()].sort((a, b) => b.savedAt - a.savedAt);
    return newest ?? (example(EXAMPLES[0]?.title ?? "") as Project);
  }

  /** Finds a title for a grammar from outside, so that it replaces nobody's work. */
  admit(project: Project): Project {
    for (let number = 1; ; number++) {
      const title = number === 1 ? project.title : `${project.title} (${number})`;
      const known = this.get(title);
      if (!known || haveSameFiles(known, project)) return { ...project, title };
    }
  }

  save(project: Project): void {
    const saved = { ...project, savedAt: Date.now() };
    this.saved.set(project.title, saved);
    void this.attempt(() => set(project.title, saved, database));
  }

  forget(title: string): void {
    this.saved.delete(title);
    void this.attempt(() => del(title, database));
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch {
      if (!this.hasFailed) notify("This browser keeps nothing for this page, so save your files before you close it.");
      this.hasFailed = true;
    }
  }
}
