//! The page of `explain --html`, driven in headless Chromium over its debugging pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::Scratch;

struct Browser {
    child: Child,
    replies: BufReader<ChildStdout>,
    session: Value,
    id: u64,
}

/// Without a browser the test is passed over, except where `CI` is set.
fn browser_program() -> Option<String> {
    let named = std::env::var("CHROMIUM").ok();
    let usual = ["chromium", "chromium-browser", "google-chrome"].map(String::from);
    let starts = |name: &String| {
        Command::new(name).arg("--version").output().is_ok_and(|it| it.status.success())
    };
    let program = named.into_iter().chain(usual).find(starts);
    assert!(
        program.is_some() || std::env::var_os("CI").is_none(),
        "CI needs Chromium: install it, or name it in CHROMIUM"
    );
    program
}

impl Browser {
    fn open(program: &str, scratch: &Scratch, page: &str) -> Self {
        let mut child = Command::new("sh")
            .args(["-c", "exec \"$@\" 3<&0 4>&1 </dev/null >/dev/null 2>&1", "sh", program])
            .args([
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--no-first-run",
            ])
            .args([
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
            ])
            .arg("--remote-debugging-pipe")
            .arg(format!("--user-data-dir={}", scratch.path("profile").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        let mut browser = Self { child, replies, session: Value::Null, id: 0 };
        let target =
            browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session = browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take();
        browser.call("Page.enable", json!({}));
        browser.call("Runtime.enable", json!({}));
        browser.call(
            "Page.navigate",
            json!({"url": format!("file://{}", scratch.path(page).display())}),
        );
        while browser.evaluate("location.protocol + document.readyState") != "file:complete" {}
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.id += 1;
        let mut message = json!({"id": self.id, "method": method, "params": parameters});
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.child.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "the browser has ended");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            assert_ne!(reply["method"], "Runtime.exceptionThrown", "{reply}");
            if reply["id"] == self.id {
                return reply["result"].take();
            }
        }
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}))["result"]["value"].take()
    }

    fn text(&mut self, selector: &str) -> String {
        self.evaluate(&format!("document.querySelector({selector:?}).textContent"))
            .as_str()
            .unwrap()
            .to_owned()
    }

    fn press(&mut self, key: &str, times: usize) {
        for _ in 0..times {
            self.call("Input.dispatchKeyEvent", json!({"type": "rawKeyDown", "key": key}));
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It exits when its pipe closes.
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}

#[test]
fn the_page_steps_follows_and_keeps_values_as_text() {
    let Some(program) = browser_program() else { return eprintln!("passed over: no Chromium") };
    let hostile = "</script><img src=x onerror=document.title=1><!--";
    let scratch = Scratch::project(&format!(
        "function(load)\nfind_package(Gear PATHS p NO_DEFAULT_PATH)\nendfunction()\nload()\nset(odd \"{hostile}\")"
    ));
    scratch.write("p/GearConfig.cmake", "set(teeth 12)\nset(size 3 CACHE STRING \"\")");
    scratch.run(&["explain", "--html", "run.html"]).exits(0);
    let mut page = Browser::open(&program, &scratch, "run.html");

    page.press("ArrowRight", 4);
    assert_eq!(page.text(".line.now"), "load()");
    assert_eq!(page.text("#scopes h3"), "function load()");
    page.press("ArrowRight", 4);
    assert_eq!(
        (page.text("#file"), page.text("#changes")),
        ("p/GearConfig.cmake".into(), "teeth = 12".into())
    );
    assert!(page.text("#search").contains("✓ p/GearConfig.cmake"));
    assert_eq!(page.text("#policies h3"), "GearConfig.cmake");

    page.evaluate("document.querySelector('[data-name=teeth]').click()");
    assert_eq!(page.text("#followed"), "12 in function load()");
    page.press("ArrowUp", 1);
    assert_eq!(page.text("#caption"), "End of GearConfig.cmake.");
    assert!(page.text("#cache").contains("size = 3"));
    page.press("]", 1);
    assert!(page.text("#changes").contains("teeth ends with its scope"));
    assert_eq!(page.text("#followed"), "Not set here.");
    page.press("ArrowLeft", 1);
    assert_eq!(page.text("#followed"), "12 in function load()");

    page.press("Home", 1);
    assert!(!page.text("#cache").contains("size"));
    page.press("ArrowDown", 5);
    assert_eq!(page.text("#changes"), format!("odd = {hostile}"));
    assert!(page.text(".line.now").contains(hostile));
    assert_eq!(
        page.evaluate("document.images.length + performance.getEntriesByType('resource').length"),
        0
    );
    assert_eq!(page.evaluate("document.title"), "App · cmk-eval explain");

    let background = "getComputedStyle(document.body).backgroundColor";
    let before = page.evaluate(background);
    page.press("t", 1);
    assert_ne!(before, page.evaluate(background));
}
