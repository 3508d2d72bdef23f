//! The prompt, driven through a real terminal.
#![cfg(unix)]

mod common;

use common::{GBS, gbs, project, write};
use rexpect::session::{PtySession, spawn_command};
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const UP: &str = "\x1b[A";

struct Terminal {
    session: PtySession,
}

impl Terminal {
    fn open(folder: &Path, arguments: &[&str]) -> Self {
        Self::with_colour(folder, arguments, false)
    }

    fn with_colour(folder: &Path, arguments: &[&str], colour: bool) -> Self {
        let mut command = Command::new(GBS);
        command
            .args(arguments)
            .current_dir(folder)
            .env("GBS_HISTORY", folder.join("history"))
            .env("TERM", "xterm")
            .env("NO_COLOR", if colour { "" } else { "1" });
        let mut terminal = Self { session: spawn_command(command, Some(120_000)).unwrap() };
        terminal.await_prompt();
        terminal
    }

    /// What was printed before the prompt. The editor turns bracketed paste on when it starts.
    fn await_prompt(&mut self) -> String {
        let printed = self.session.exp_string("\x1b[?2004h").unwrap();
        self.session.exp_string("]> ").unwrap();
        // A slow entry leaves lines of progress, each of which was wiped.
        let lines = printed.split('\n').map(|line| line.rsplit("\r\x1b[K").next().unwrap().replace('\r', ""));
        lines.collect::<Vec<_>>().join("\n").trim().into()
    }

    /// Types keys and Enter, and waits until the editor has taken the entry.
    fn submit(&mut self, keys: &str) {
        self.session.send(&format!("{}\r", keys.replace('\n', "\r"))).unwrap();
        self.session.flush().unwrap();
        self.session.exp_string("\x1b[?2004l").unwrap();
    }

    fn enter(&mut self, keys: &str) -> String {
        self.submit(keys);
        self.await_prompt()
    }

    /// Runs an entry that prints `running`, and then presses Ctrl-C.
    fn interrupt(&mut self, keys: &str, running: &str) -> String {
        self.submit(keys);
        self.session.exp_string(running).unwrap();
        self.session.send_control('c').unwrap();
        self.await_prompt()
    }

    fn quit(mut self, keys: &str) {
        self.submit(keys);
        self.session.exp_eof().unwrap();
    }
}

#[test]
fn a_session_survives_errors_and_interrupts_and_replays() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &["--verbose"]);
    assert_eq!(terminal.enter("ring R = GF(32003)[x, y]; load benchmarks"), "");
    assert_eq!(terminal.enter("I = <x^2 - y,\nx*y - 1>"), "");
    assert!(terminal.enter("groebner(I, lex)").ends_with("[y^3 - 1, x - y^2]"));
    let error = terminal.enter("kept = 5; xy");
    assert!(error.contains("entry 4:1:11") && error.contains("^^") && error.contains("x*y"), "{error}");
    // The rounds of --verbose show that the kernel is at work when the key is pressed.
    assert!(terminal.interrupt("groebner(cyclic(11, GF(32003)))", "degree     7").ends_with("interrupted"));
    assert!(
        terminal
            .interrupt("while true { found = [x + 1]; if kept == 5 { print(6 * 7) }; kept = 6 }", "42")
            .ends_with("interrupted")
    );
    assert_eq!(terminal.enter("## Doubles.\nfn double(f) {\n2f\n}"), "");
    let lucky = terminal.enter("random(1, 10^20)");
    assert_eq!(terminal.enter("double(_3[1]) + found[1]"), "x + 2*y^3 - 1");
    assert_eq!(terminal.enter(UP), "x + 2*y^3 - 1");
    assert_eq!(terminal.enter("_ - x"), "2*y^3 - 1");
    assert!(terminal.enter(":history").contains("[4] kept = 5; xy  # failed"));
    assert_eq!(terminal.enter(":save saved.gbs"), "saved saved.gbs");
    terminal.quit(":quit");

    let replay = gbs(&[folder.path().join("saved.gbs").to_str().unwrap()]);
    assert_eq!(
        replay.out,
        format!("[y^3 - 1, x - y^2]\n{lucky}\nx + 2*y^3 - 1\nx + 2*y^3 - 1\n2*y^3 - 1\n"),
        "{}",
        replay.err
    );

    let mut terminal = Terminal::open(folder.path(), &[]);
    assert_eq!(
        terminal.enter(&UP.repeat(3)),
        "",
        "the third latest line is :history, of a session with no entries"
    );
    terminal.enter(":load saved.gbs");
    assert_eq!(terminal.enter("double(x) in I + <y>"), "true");
    assert!(terminal.enter(":help double").starts_with("Doubles.\n\nfn double(f) {"));
    terminal.quit("exit");
}

#[test]
fn the_commands_work() {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("elsewhere")).unwrap();
    fs::write(folder.path().join("start.gbs"), "ring R = QQ[x]; n = 3").unwrap();
    fs::write(folder.path().join("line.ms"), "t\n0\nt-1").unwrap();
    let mut terminal = Terminal::open(folder.path(), &["-i", "start.gbs"]);
    assert_eq!(terminal.enter(":vars"), "current ring: QQ[x]\nR = QQ[x]\nn = 3");
    assert!(terminal.enter("help commands").contains(":save FILE"));
    assert!(terminal.enter(":help saturate").contains("Example"));
    assert!(terminal.enter("help(katsura)").contains("fn katsura(n, K = QQ) {"));
    assert!(terminal.enter(":hlep").contains("did you mean :help?"));
    assert!(terminal.enter(":time n + 1").starts_with("4\n0."));
    assert_eq!(terminal.enter("[(x + k)^5 for k in 1..3]").lines().count(), 3);
    assert!(terminal.enter(":save missing/saved.gbs").contains("cannot write"));
    terminal.enter("read(\"line.ms\")");
    terminal.enter(":save elsewhere/saved.gbs");
    assert!(gbs(&[folder.path().join("elsewhere/saved.gbs").to_str().unwrap()]).out.ends_with("<t - 1>\n"));
    terminal.enter(":reset");
    assert!(terminal.enter("n").contains("unknown name"));
    terminal.quit("quit");
}

#[test]
fn lines_that_arrive_together_all_run() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    terminal.submit("a = 111\nb = [a,\n2]\nsum(b) * 1001");
    terminal.session.exp_string("113113").unwrap();
    terminal.await_prompt();
    terminal.quit(":quit");
}

#[test]
fn a_history_in_format_2_opens_whole() {
    let folder = TempDir::new().unwrap();
    fs::copy(project("tests/fixtures/history-v2"), folder.path().join("history")).unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    assert_eq!(terminal.enter(UP), "a\\b");
    // Up first crosses the lines of an entry, so Ctrl-P takes the one before.
    assert_eq!(terminal.enter("\x10\x10"), "[1, 2]");
    terminal.quit(":quit");
}

#[test]
fn tab_completes_and_the_history_is_searched() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    terminal.enter("load bench\t");
    terminal.enter("h = hilb\t(cycl\t(4))");
    assert_eq!(terminal.enter("h.deg\t * 1001"), "4004");
    terminal.enter("1 + 1");
    assert_eq!(terminal.enter("\x12degr"), "4004");
    terminal.session.send("saturate(I, ").unwrap();
    terminal.session.flush().unwrap();
    terminal.session.exp_string("# saturate(I, [J])").unwrap();
    terminal.enter("1)");
    terminal.quit(":quit");
}

#[test]
fn a_paste_may_hold_commands_and_copied_prompts() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    let pasted = |text: &str| format!("\x1b[200~{text}\x1b[201~");
    assert_eq!(terminal.enter(&pasted("a = [1,\n\t2]\n:vars\nsum(a)\n")), "no current ring\na = [1, 2]\n3");
    assert_eq!(
        terminal.enter(&pasted("[7]> b = a +\n[3]\n[8]> b\n[1, 2, 3]\n[9]> 1/2\n1/2")),
        "[1, 2, 3]\n1/2"
    );
    terminal.quit(":quit");
}

#[test]
fn a_huge_result_is_abridged_and_can_be_seen_whole() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    let start = terminal.enter("1..5000");
    assert!(
        start.lines().count() < 24 && start.ends_with("(5000 entries); :show shows all of it"),
        "{start}"
    );
    assert!(terminal.enter(":show").ends_with("5000]"));
    terminal.quit(":quit");

    let mut command = Command::new(GBS);
    command.args(["-e", "1..5000"]).env("TMPDIR", folder.path()).env("NO_COLOR", "1");
    let printed = spawn_command(command, Some(120_000)).unwrap().exp_eof().unwrap();
    let kept = printed.split_once("all of it is in ").unwrap().1.trim();
    assert_eq!(fs::read_to_string(kept).unwrap(), gbs(&["-e", "1..5000"]).out);
}

#[test]
fn colour_follows_no_color() {
    let folder = TempDir::new().unwrap();
    for colour in [false, true] {
        let mut terminal = Terminal::with_colour(folder.path(), &[], colour);
        terminal.session.send("1 + unknown\r").unwrap();
        terminal.session.flush().unwrap();
        let shown = terminal.session.exp_string("unknown name").unwrap();
        assert_eq!([shown.contains("\x1b[36m1"), shown.contains("31merror")], [colour; 2], "{shown:?}");
    }
}

#[test]
fn long_work_shows_its_progress() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    terminal.submit("load benchmarks; groebner(cyclic(11, GF(32003)))");
    terminal
        .session
        .exp_regex(r"\d s  groebner\(\): F4, degree \d+, \d+ pairs left, matrix \d+ x \d+")
        .unwrap();
    terminal.session.send_control('c').unwrap();
    assert_eq!(terminal.await_prompt(), "interrupted");
    terminal.quit(":quit");
}

#[test]
fn a_passed_budget_ends_the_entry_and_keeps_the_values() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &["--timeout", "600"]);
    terminal.enter("load benchmarks; kept = 6; I = cyclic(11, GF(32003))");
    assert_eq!(terminal.enter(":timeout 0.5"), "an entry may take 0.5 s");
    let error = terminal.enter("kept = 7; groebner(I)");
    assert!(
        error.contains("time budget of 0.5 s") && error.contains("as far as: groebner(): F4, degree"),
        "{error}"
    );
    // One power has no place at which to look for cancellation.
    assert!(terminal.enter("3^(2^27)").contains("time budget"));
    terminal.enter(":timeout off");
    assert_eq!(terminal.enter(":max-memory 300M"), "the session may take 300 MiB");
    assert!(terminal.enter("1..10^8").contains("memory budget of 300 MiB would be passed"));
    assert!(
        terminal
            .enter("big = []; while true { big = big + [2^(10^7)] }")
            .contains("memory budget of 300 MiB is passed")
    );
    assert_eq!(terminal.enter("big = 0; kept * degree(cyclic(5))"), "490");
    terminal.quit(":quit");
}

#[test]
fn a_killed_session_is_recovered_and_two_at_once_keep_their_histories() {
    let folder = TempDir::new().unwrap();
    let [mut doomed, mut other] = [(); 2].map(|()| Terminal::open(folder.path(), &[]));
    doomed.enter("ring R = QQ[x]; f = x + random(1, 10^9)");
    other.enter("1 + 1");
    let square = doomed.enter("f^2");
    doomed.enter("unknown");
    assert!(
        other.enter(":recover").contains("no earlier session"),
        "a live session is not taken for a dead one"
    );
    other.quit(":quit");
    doomed.submit("g = _2; while true { print(6 * 7); while true { } }");
    doomed.session.exp_string("42").unwrap();
    doomed.session.process_mut().kill(rexpect::process::Signal::SIGKILL).unwrap();

    let mut terminal = Terminal::open(folder.path(), &[]);
    let report = terminal.enter(":recover");
    assert!(report.contains("did not finish:\ng = _2; while true"), "{report}");
    assert_eq!(terminal.enter("g"), square);
    terminal.quit(":quit");
    let history = fs::read_to_string(folder.path().join("history")).unwrap();
    assert!(history.contains("10^9)\n1 + 1\nf^2\nunknown\n:recover\n:quit\ng = _2"), "{history}");
}

#[test]
fn a_journal_in_format_1_is_recovered() {
    let folder = TempDir::new().unwrap();
    write(&folder, "history.sessions/1-1.gbs", fs::read(project("tests/fixtures/journal-format-1")).unwrap());
    let mut terminal = Terminal::open(folder.path(), &[]);
    assert!(terminal.enter(":recover saved.gbs").ends_with("did not finish:\nb = _2;\ngroebner(I); c = 1"));
    terminal.enter(":load saved.gbs");
    assert_eq!(terminal.enter("[b, I]"), "[x + 1, <x^2>]");
    terminal.quit(":quit");
}

#[test]
fn answers_are_laid_out_for_the_eye() {
    let folder = TempDir::new().unwrap();
    let mut terminal = Terminal::open(folder.path(), &[]);
    terminal.enter("ring R = QQ[x, y, z]");
    assert_eq!(terminal.enter("factor(-2x^2*(x + y)^3)"), "-2 * x^2 * (x + y)^3");
    assert!(terminal.enter("hilbert(<x^2, x*y>)").starts_with("(1 + t - t^2) / (1 - t)^2\n"));
    assert_eq!(terminal.enter("matrix([[x^2, 1], [-2, y + 1]])"), "[ x^2  1     ]\n[-2    y + 1 ]");
    let table = terminal.enter("solve(<x^3 - 2, y^2 - x, z^2 + x*y - 1>)");
    assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
    assert_eq!(table.matches("-0.629960524947437 + 1.091123635971721i").count(), 4, "{table}");
    assert!(terminal.enter("plot(y^2 = x^3 + x^2)").ends_with("y^2 = x^3 + x^2"));

    terminal.submit("[1,");
    terminal.session.exp_string("... ").unwrap();
    assert_eq!(terminal.enter("2]"), "[1, 2]");
    assert!(terminal.enter("?eigen").contains("multiplication_matrix"));
    assert!(terminal.enter(":help functions").contains("The generators, as a list"));
    terminal.quit("quit");
}
