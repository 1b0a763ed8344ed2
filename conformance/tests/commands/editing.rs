//! Editors as commands and adapters, and what all roles share.

use crate::common::Desk;
use serde_json::Value;

const PLAIN: &str = "edit/text/plain";
const CRITICAL: &str = "edit/unknown/critical/empty";

/// The results of a script on these cases. Its arguments are `files`.
fn results(desk: &Desk, script: &str, files: &str, ids: &[&str]) -> Vec<Value> {
    desk.write("editor.sh", script);
    let filters: String = ids.iter().map(|id| format!(" --filter {id}")).collect();
    let ran = desk.run(&format!("run --editor 'sh editor.sh {files}' --format json --jobs 1 --timeout 60{filters}"));
    ran.json()["cases"].as_array().unwrap().clone()
}

#[test]
fn a_command_edits_through_files_through_pipes_or_in_place() {
    let desk = Desk::new();
    for (script, files) in
        [("cp $1 $2", "{input} {output}"), ("cat", ""), ("test ! -e $1.bak && cp $1 $1.bak", "{file}")]
    {
        let cases = results(&desk, script, files, &[PLAIN, "edit/text/empty"]);
        assert_eq!([&cases[0]["verdict"], &cases[1]["verdict"]], ["pass", "pass"], "{script}");
    }
    desk.run("run --editor 'cp {file} {output}'").exits(2).complains("{file} is both");
    desk.run("run --editor cat --supports losy,stripes").exits(2).complains("or lossy, or strips");
}

#[test]
fn nothing_garbage_and_endless_output_fail_one_case_each() {
    let script = "case $(grep -ac -e pinhole -e Late $1)$(grep -ac -e Late -e Batch $1) in\n\
                  10) ;; 11) echo garbage;; 01) yes;; *) cat $1;; esac";
    let ids = [PLAIN, "edit/text/keyword-case", "edit/text/text-after-idat", "edit/values/phys"];
    let cases = results(&Desk::new(), script, "{input}", &ids);
    let symptoms: Vec<_> = cases.iter().map(|case| case["symptom"].as_str().unwrap_or("none")).collect();
    assert_eq!(symptoms, ["no file", "crash", "invalid file", "unchanged"]);
}

#[test]
fn giving_up_is_no_excuse_for_destroying_the_file() {
    let desk = Desk::new();
    for (script, verdict) in
        [("exit 1", "pass"), (": > $1", "fail"), ("rm $1; exit 1", "fail"), ("echo x > $1; exit 1", "fail")]
    {
        assert_eq!(results(&desk, script, "{file}", &[CRITICAL])[0]["verdict"], verdict, "{script}");
    }
}

#[test]
fn a_loss_is_excused_by_a_warning_and_not_by_chatter() {
    let desk = Desk::new();
    desk.write("other.png", crate::common::base().bytes());
    let verdict = |script: &str| results(&desk, script, "{file}", &[PLAIN])[0]["verdict"].clone();
    assert_eq!(verdict("cp other.png $1; echo fewer colours >&2"), "advisory");
    assert_eq!(verdict("grep -aq pinhole $1 && cp other.png $1; echo done >&2"), "fail");
}

#[test]
fn an_adapter_is_fuzzed_and_its_finds_are_replayed() {
    let desk = Desk::new();
    let reply =
        |ending: &str, extra| format!("echo file bytes=$((size + {extra})); cat file.png; printf '{ending}ok\\n'");
    desk.adapter("good.sh", "role editor\\n", &reply("", 0)).adapter("bad.sh", "role editor\\n", &reply("x", 1));
    desk.run(&format!("run --adapter 'sh good.sh' --jobs 1 --filter {PLAIN}")).exits(0).prints("1 pass");
    desk.run("fuzz --adapter 'sh bad.sh' --jobs 1 --seed 1 --cases 1 --out finds").exits(1);
    desk.run("replay finds --adapter 'sh bad.sh'").exits(1).prints("iend.last");
    desk.run("replay finds --adapter 'sh good.sh'").exits(0);
}

#[test]
fn a_refusal_that_is_explained_on_standard_output_is_quoted() {
    let desk = Desk::new();
    desk.write("editor.sh", "echo not today; exit 1");
    desk.run("run --editor 'sh editor.sh {input} {output}' --filter edit/time/").exits(1).prints("printed: not today");
}
