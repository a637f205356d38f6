//! The HTML page, in a real browser where there is one.

use crate::{HOSTILE, hostile, kb82, report, run};
use lfgc::render::html;

/// Uses the page as a reader would, and leaves what it saw as the body.
const READER: &str = r#"<script>
const [ambiguous, failed, hostile] = document.querySelectorAll("section");
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((one) => one.textContent.trim());
const shown = () => texts(ambiguous, "figure:not([hidden]) figcaption").join();
const seen = [shown()];
ambiguous.querySelectorAll("button")[1].click();
seen.push(shown());
ambiguous.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
seen.push(shown());
const word = [...ambiguous.querySelectorAll(".word")].find((word) => word.textContent === "sonata");
word.dispatchEvent(new PointerEvent("pointerover", { bubbles: true }));
seen.push(texts(document, "g.lit").join(), texts(document, ".value.lit span").join());
seen.push(texts(failed.querySelector("figure"), ".fault").join(), texts(hostile, ".word").join(" "));
seen.push(document.querySelectorAll("b").length);
document.body.textContent = seen.join("\n");
</script>"#;

#[test]
fn a_reader_steps_points_and_sees_the_clash() {
    let (grammar, sentence) = hostile();
    let reports = [
        report(&kb82(), "did she play the sonata on the stage"),
        report(&kb82(), "a girls sleep"),
        report(&grammar, &sentence),
    ];
    let page = html::head() + &reports.iter().map(html::section).collect::<String>() + &html::foot();
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(!page.contains("http") && !page.contains("src="), "the page needs nothing else");

    let mut arguments = vec!["--headless", "--disable-gpu", "--no-first-run", "--user-data-dir=profile"];
    arguments.extend(["--disable-background-networking", "--disable-component-update", "--disable-sync"]);
    // Chromium will not start its sandbox for root.
    if std::process::Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        arguments.push("--no-sandbox");
    }
    arguments.extend(["--dump-dom", "page.html"]);
    let Some(dom) = run("chromium", &arguments, ("page.html", &(page + READER))) else { return };
    let body = dom.split_once("<body>").unwrap().1.split_once("</body>").unwrap().0;
    let body = body.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    let words = HOSTILE.join(" ");
    let expected =
        ["analysis 1", "analysis 2", "analysis 1", "NP,DET,the,N,sonata", "‘SONATA’", "SG≠PL", &words, "0"];
    assert_eq!(body.trim().lines().collect::<Vec<_>>(), expected);
}
