//! Checkpoints and shards: whatever happens to the processes or to the files, the answer is the same.
#![cfg(unix)]

mod common;

use common::{GBS, Run, gbs, is_installed, output_of, project, succeeds, write};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const BY_ROUND: &str = "load benchmarks; groebner(katsura(10, GF(2^31 - 1)))";
const BY_PRIME: &str = "load benchmarks; groebner(katsura(7))";

fn with(folder: &Path, options: &[&str], code: &str) -> Run {
    gbs(&[&["--verbose", "--checkpoint", folder.to_str().unwrap()], options, &["-e", code]].concat())
}

fn start(folder: &Path, options: &[&str], code: &str) -> Child {
    Command::new(GBS)
        .arg("--checkpoint")
        .arg(folder)
        .args(options)
        .args(["-e", code])
        .stdout(Stdio::null())
        .spawn()
        .unwrap()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let problems = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut all: Vec<_> = problems
        .flat_map(|problem| fs::read_dir(problem.path()).unwrap())
        .map(|file| file.unwrap().path())
        .collect();
    all.retain(|path| !path.file_name().unwrap().to_str().unwrap().starts_with("draft"));
    all.sort();
    all
}

/// The rounds or primes that a run took from the folder.
fn taken(run: &Run) -> usize {
    run.err
        .lines()
        .filter_map(|line| line.strip_prefix("checkpoint: took ")?.split(' ').next()?.parse::<usize>().ok())
        .sum()
}

#[test]
fn a_run_that_is_killed_at_random_moments_resumes() {
    for code in [
        BY_ROUND,
        BY_PRIME,
        "load benchmarks; I = cyclic(7, GF(32003)); use I; syzygies(gens(katsura(5, GF(7)))); quotient(I + <x1^5>, x2 - 1); groebner(I, lex)",
    ] {
        let (folder, clock) = (TempDir::new().unwrap(), Instant::now());
        let (expected, whole) = (gbs(&["-e", code]).out, clock.elapsed());
        for seed in 1..=8u32 {
            let mut child = start(folder.path(), &["--threads", &(1 + seed % 2).to_string()], code);
            std::thread::sleep(whole / 2 * (seed * 2654435 % 97) / 97);
            child.kill().and_then(|()| child.wait()).unwrap();
        }
        let runs = [(); 2].map(|()| with(folder.path(), &[], code));
        assert!(runs.iter().all(|run| run.out == expected && !run.err.contains("warning")), "{code}");
        assert!(taken(&runs[1]) > 0, "{code}");
    }
}

#[test]
fn what_was_written_before_a_kill_is_not_computed_again() {
    for code in
        ["load benchmarks; degree(cyclic(10, GF(32003)))", "load benchmarks; groebner(katsura(7), lex)"]
    {
        let folder = TempDir::new().unwrap();
        let mut child = start(folder.path(), &[], code);
        while files(folder.path()).len() < 2 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
        child.kill().and_then(|()| child.wait()).unwrap();
        let run = with(folder.path(), &["--timeout", "2"], code);
        assert!(taken(&run) > 0, "{run:?}");
    }
}

#[test]
fn damaged_and_foreign_files_are_noticed() {
    for (code, other) in [
        (BY_ROUND, BY_ROUND.replace("2^31 - 1", "2^31 - 19")),
        (BY_PRIME, BY_PRIME.replace("katsura(7)", "katsura(8)")),
    ] {
        let [folder, foreign] = [(); 2].map(|()| TempDir::new().unwrap());
        let expected = gbs(&["-e", code]).out;
        with(foreign.path(), &[], &other);
        let stranger = fs::read(&files(foreign.path())[0]).unwrap();
        type Damage<'a> = &'a dyn Fn(&mut Vec<u8>);
        let damages: [Damage<'_>; 5] = [
            &|bytes| bytes.truncate(bytes.len() / 2),
            &|bytes| *bytes.iter_mut().nth_back(40).unwrap() ^= 4,
            &|bytes| bytes.clear(),
            &|bytes| bytes[23] = b'9',
            &|bytes| bytes.clone_from(&stranger),
        ];
        with(folder.path(), &[], code);
        for damage in damages {
            for path in files(folder.path()) {
                let mut bytes = fs::read(&path).unwrap();
                if bytes.len() > 41 {
                    damage(&mut bytes);
                }
                fs::write(path, bytes).unwrap();
            }
            let run = with(folder.path(), &[], code);
            assert!(run.out == expected && run.err.contains("is damaged") && taken(&run) == 0, "{}", run.err);
        }
        assert!(taken(&with(folder.path(), &[], code)) > 0, "the work that was done again is kept");
        assert_eq!(taken(&with(folder.path(), &[], &other)), 0);
    }
}

#[test]
fn a_probable_round_never_passes_for_proved() {
    let (folder, code) = (TempDir::new().unwrap(), BY_ROUND.replace("groebner", "is_proved"));
    assert_eq!([(); 2].map(|()| with(folder.path(), &[], &code).out), ["false\n", "false\n"]);
    let proved = with(folder.path(), &["--certify"], &code);
    assert_eq!((taken(&proved), proved.out.as_str()), (0, "true\n"));
}

#[test]
fn a_full_disk_costs_only_the_checkpoint() {
    let folder = TempDir::new().unwrap();
    let script = write(
        &folder,
        "job.gbs",
        format!("len(str(if true {{ {BY_ROUND} }})); len(str(if true {{ {BY_PRIME} }}))"),
    );
    let (expected, job) = (gbs(&[&script]).out, format!("exec {GBS:?} --checkpoint disk {script:?}"));
    let mut ways = vec![(vec!["sh", "-c"], format!("ulimit -f 16; {job}"), "too large")];
    if succeeds("unshare", &["-rm", "mount", "-t", "tmpfs", "none", folder.path().to_str().unwrap()]) {
        ways.push((
            vec!["unshare", "-rm", "sh", "-c"],
            format!("mount -t tmpfs -o size=64k none disk && {job}"),
            "No space left",
        ));
    }
    for (shell, line, cause) in ways {
        let printed = output_of(Command::new(shell[0]).args(&shell[1..]).arg(line).current_dir(&folder));
        assert!(printed.starts_with(&expected) && printed.matches(cause).count() == 1, "{printed}");
    }
}

#[test]
fn shards_share_the_primes_and_the_last_run_makes_up_for_the_dead() {
    let (folder, expected) = (TempDir::new().unwrap(), gbs(&["-e", BY_PRIME]).out);
    let mut shards = ["1/3", "2/3"]
        .map(|shard| start(folder.path(), &["--seed", "1", "--threads", "1", "--shard", shard], BY_PRIME));
    assert!(shards.iter_mut().all(|shard| shard.wait().unwrap().success()));
    let late = with(folder.path(), &["--shard", "3/3"], BY_PRIME);
    assert!(
        late.out.is_empty() && taken(&late) > 0 && late.err.contains("lifted polynomials"),
        "{}",
        late.err
    );
    files(folder.path())
        .iter()
        .filter(|path| path.to_str().unwrap().contains("primes-"))
        .skip(1)
        .for_each(|path| fs::remove_file(path).unwrap());
    let last = with(folder.path(), &[], BY_PRIME);
    assert!(last.out == expected && taken(&last) > 0, "{}", last.err);
    for wrong in [
        &["--shard", "1/2"][..],
        &["--checkpoint", "/dev/null/a"],
        &["--checkpoint", "a", "--shard", "0/2"],
        &["--checkpoint", "a", "--shard", "3/2"],
    ] {
        assert_eq!(gbs(wrong).status, Some(2), "{wrong:?}");
    }
}

fn path_with_gbs() -> String {
    format!("{}:{}", Path::new(GBS).parent().unwrap().display(), std::env::var("PATH").unwrap())
}

#[test]
fn the_recipe_for_gnu_parallel_runs() {
    if is_installed("parallel", &["--version"]) {
        let folder = TempDir::new().unwrap();
        let mut recipe = Command::new(project("examples/cluster/parallel.sh"));
        recipe
            .args([
                "3",
                "my folder",
                &write(&folder, "my job.gbs", format!("{BY_PRIME}; args")),
                "--will-cite",
            ])
            .args(["--", "--threads", "2", "--", "my argument"])
            .env("PATH", path_with_gbs())
            .env("LC_ALL", "C")
            .current_dir(&folder);
        assert!(output_of(&mut recipe) == gbs(&["-e", BY_PRIME]).out + "[\"my argument\"]\n");
        assert!(!files(&folder.path().join("my folder")).is_empty());
    }
}

/// Runs each task of a job at once, through `sh` as Slurm does.
const SBATCH: &str = r#"#!/usr/bin/env bash
tasks=1
for option; do
    case $option in
    --array=*) tasks=${option##*-} ;;
    --output=*) output=${option#*=} ;;
    --wrap=*) line=${option#*=} ;;
    --time=1) timed=yes ;;
    esac
done
[ -n "$timed" ] || exit 1
for task in $(seq "$tasks"); do
    log=${output//%a/$task}
    SLURM_ARRAY_TASK_ID=$task sh -c "$line" >"${log//%%/%}" || exit 1
done
echo 17
"#;

#[test]
fn the_recipe_for_slurm_passes_any_text_on() {
    use std::os::unix::fs::PermissionsExt;
    let folder = TempDir::new().unwrap();
    fs::set_permissions(write(&folder, "sbatch", SBATCH), fs::Permissions::from_mode(0o755)).unwrap();
    let (work, argument) = ("it's 5% $HOME\tü", "a 'b'\n\\ `c` é");
    let script = write(&folder, "jöb's.gbs", "args[1]; random(1, 10^9)");
    let mut recipe = Command::new(project("examples/cluster/slurm.sh"));
    recipe
        .args(["2", work, &script, "--time=1", "--", "--seed", "5", "--", argument])
        .env("PATH", format!("{}:{}", folder.path().display(), path_with_gbs()))
        .env("LC_ALL", "C")
        .current_dir(&folder);
    output_of(&mut recipe);
    assert_eq!(
        fs::read_to_string(folder.path().join(work).join("result.txt")).unwrap(),
        gbs(&["--seed", "5", &script, argument]).out
    );
}

#[test]
fn checkpoints_in_format_1_are_taken_whole() {
    ["checkpoint-format-1", "checkpoint-format-1-fields"].into_iter().for_each(is_taken_whole);
}

fn is_taken_whole(name: &str) {
    let (folder, fixture) = (TempDir::new().unwrap(), project("tests/fixtures").join(name));
    for path in files(&fixture) {
        write(&folder, path.strip_prefix(&fixture).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    let code = fs::read_to_string(fixture.with_extension("gbs")).unwrap();
    let run = with(folder.path(), &[], &code);
    let reports: Vec<&str> = run.err.lines().filter(|line| !line.starts_with("degree")).collect();
    let expected: Vec<&str> = code.lines().filter_map(|line| Some(line.split_once("# ")?.1)).collect();
    assert!(run.out == gbs(&["-e", &code]).out && reports == expected, "{reports:?}");
}
