//! The prover against translators: how much of what right ones make it proves, and that it proves
//! nothing that a run shows to be wrong.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use juicio::equivalence::{Program, Verdict};
use juicio::imp::{self, Case, Mapping};
use juicio::oracle::{Generator, cases};
use juicio::{Numbers, State, while_lang};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::blind;
use crate::planted::imp::Host;
use crate::planted::translator::{FaultyTranslator, Translation, Translator};
use crate::planted::{self, Planted};
use crate::rounds::share;

pub struct Settings {
    cases: usize,
    /// The most wrong translations to try for one fault.
    most_wrong: usize,
    /// The prover's, if not its usual amount.
    work: Option<u64>,
    dump: Option<PathBuf>,
}

impl Settings {
    pub fn new(is_quick: bool, cases: Option<usize>, dump: Option<String>) -> Settings {
        let (usual_cases, most_wrong, work) =
            if is_quick { (80, 3, Some(4_000_000)) } else { (500, 10, None) };
        Settings {
            cases: cases.unwrap_or(usual_cases),
            most_wrong,
            work,
            dump: dump.map(PathBuf::from),
        }
    }

    fn prove(&self, case: &Case, translation: &Translation) -> Verdict {
        let problem = translation.problem(case);
        self.work.into_iter().fold(problem, |problem, work| problem.work(work)).prove()
    }

    /// Writes `NAME.a.imp`, whose comments have the flags and the reason, and `NAME.b` with the
    /// extension of its kind.
    fn dump(&self, name: &str, (case, translation): (&Case, &Translation), reason: &str) {
        let Some(folder) = &self.dump else { return };
        let (extension, text) = match translation.program() {
            Program::Command(command) => ("imp", format!("{command:#}")),
            Program::Stack(code) => ("stack", code.to_string()),
            Program::Am(code) => ("am", code.to_string()),
            other => panic!("{other} is of no known kind"),
        };
        let mut stated = case.clone();
        stated.state = State::new();
        let mut remarks = format!("// {}\n", reason.replace('\n', " "));
        match translation {
            Translation::Renamed(_, mapping) => {
                remarks += &format!("// unless stuck, with registers {{{mapping}}}\n")
            }
            Translation::Optimised(_) => remarks += "// unless stuck\n",
            Translation::Stack(_) | Translation::Am(_) => {
                stated.live.extend(case.program.variables())
            }
        }
        fs::create_dir_all(folder).unwrap();
        fs::write(folder.join(format!("{name}.a.imp")), format!("{remarks}{stated}\n")).unwrap();
        fs::write(folder.join(format!("{name}.b.{extension}")), text + "\n").unwrap();
    }
}

/// The same cases on every run.
fn generated(generator: Generator, count: usize) -> Vec<Case> {
    let (strategy, mut runner) = (cases::<Case>(generator), TestRunner::deterministic());
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// Each right translator, with its group and its name.
fn subjects() -> Vec<(&'static str, &'static str, Translator)> {
    let ours = |name, translate: fn(&Case) -> Option<Translation>| -> (_, _, Translator) {
        ("our own", name, Box::new(translate))
    };
    let host = |group, name, host: Host| (group, name, host.translator("").unwrap());
    let mut all = vec![
        ours("our-compiler", |case| Some(Translation::Stack(imp::compile(&case.program)))),
        ours("our-am-compiler", our_am_code),
        ours("our-dce", |case| {
            let cleaned = imp::eliminate_dead_code(&case.program, &case.live);
            Some(Translation::Renamed(cleaned, Mapping::default()))
        }),
        ours("our-regalloc", |case| {
            Some(Translation::allocated(case, imp::allocate(&case.program, &case.live).ok()?))
        }),
        host("peephole compiler", "planted-compiler", Host::Compiler),
        ("peephole compiler", "planted-am-compiler", planted::while_lang::translator("")),
        host("scalar optimiser", "planted-dead-code", Host::DeadCode),
        host("scalar optimiser", "planted-propagation", Host::Propagation),
        host("scalar optimiser", "planted-allocator", Host::Allocator),
    ];
    all.extend(blind::translators().map(|(name, translate)| ("loop optimiser", name, translate)));
    all
}

fn our_am_code(case: &Case) -> Option<Translation> {
    Translation::to_am(case, |program| while_lang::compile(program).unwrap())
}

/// Whether a pass has left the program as it was, or a compiler has written the code that ours does.
fn is_plain(case: &Case, translation: &Translation) -> bool {
    match translation {
        Translation::Stack(code) => *code == imp::compile(&case.program),
        Translation::Am(_) => our_am_code(case).as_ref() == Some(translation),
        // Code does not show how sequences are grouped, or a `skip` in one.
        Translation::Optimised(program) | Translation::Renamed(program, _) => {
            imp::compile(program) == imp::compile(&case.program)
        }
    }
}

/// What came of one translation.
#[derive(Clone, Copy)]
struct Attempt {
    is_changed: bool,
    is_proved: bool,
    milliseconds: f64,
}

fn print_row(group: &str, name: &str, attempts: &[Attempt]) {
    let proved = |only_changed: bool| {
        let counted = attempts.iter().filter(|it| it.is_changed || !only_changed);
        let (part, whole) = (counted.clone().filter(|it| it.is_proved).count(), counted.count());
        if whole == 0 {
            "none".to_owned()
        } else {
            format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole as f64)
        }
    };
    let mut times = Vec::from_iter(attempts.iter().map(|it| it.milliseconds));
    times.sort_by(f64::total_cmp);
    let [median, slow] = [50, 95].map(|rank| times.get(times.len() * rank / 100).unwrap_or(&0.0));
    println!(
        "| {group} | {name} | {} | {} | {median:.1} | {slow:.1} |",
        proved(false),
        proved(true)
    );
}

/// Prints a row for each right translator and each group, and gives what went wrong.
fn measure_right(filter: &str, settings: &Settings) -> Vec<String> {
    println!(
        "| Group | Subject | Proved | Proved, of those changed | ms, median | ms, 95th percentile |"
    );
    println!("|---|---|--:|--:|--:|--:|");
    let cases = generated(Generator::full(), settings.cases);
    let (mut groups, mut errors) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for (group, name, translate) in subjects() {
        if !name.contains(filter) && !group.contains(filter) {
            continue;
        }
        let mut attempts = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let Some(translation) = translate(case) else { continue };
            let started = Instant::now();
            let verdict = settings.prove(case, &translation);
            let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
            let is_proved = matches!(verdict, Verdict::Proved(_));
            attempts.push(Attempt {
                is_changed: !is_plain(case, &translation),
                is_proved,
                milliseconds,
            });
            let reason = match verdict {
                Verdict::Unknown(reason) => reason,
                Verdict::Different(found) => {
                    let reason = format!("it is wrong from {}", found.state);
                    errors.push(format!("{name}, case {index}: {reason}\n{case}"));
                    reason
                }
                _ => continue,
            };
            settings.dump(&format!("{name}-{index}"), (case, &translation), &reason);
        }
        print_row(group, name, &attempts);
        groups.entry(group).or_default().extend(attempts);
    }
    groups.iter().for_each(|(group, attempts)| print_row(group, "all", attempts));
    errors
}

/// The witness and then generated cases, each with its translation, if a run shows that to be wrong.
fn wrong_translations<'a>(
    FaultyTranslator { translate, witness }: &'a FaultyTranslator,
    generated: &'a [Case],
) -> impl Iterator<Item = (&'a Case, Translation)> {
    [witness].into_iter().chain(generated).filter_map(|case| {
        let translation = translate(case)?;
        let variables = &case.program.variables() | &case.live;
        let distinct = variables.into_iter().zip(1..).map(|(var, n)| (var, i64::into(n))).collect();
        let states = [case.state.clone(), State::new(), distinct];
        states
            .iter()
            .any(|state| translation.is_wrong_from(state, case))
            .then_some((case, translation))
    })
}

/// Prints a row for each set of faults, and gives what went wrong.
fn measure_wrong(filter: &str, settings: &Settings) -> Vec<String> {
    println!("\n| Faults | Shown by a run | Wrong translations | Proved | A state is found |");
    println!("|---|--:|--:|--:|--:|");
    let [naturals, integers] = [Numbers::Nat, Numbers::Int]
        .map(|numbers| generated(Generator::full().numbers(numbers), settings.cases));
    let blind = blind::sets().into_iter().map(|set| (set.name, set.faults));
    let mut errors = Vec::new();
    for (set, faults) in [("planted", planted::all())].into_iter().chain(blind) {
        let is_wanted =
            |fault: &&dyn Planted| fault.name().contains(filter) || set.contains(filter);
        let faults = faults.iter().map(|fault| &**fault).filter(is_wanted);
        let faults = Vec::from_iter(faults.filter_map(|it| Some((it.name(), it.translator()?))));
        let (mut shown, mut wrong, mut proved, mut found) = (0, 0, 0, 0);
        for (name, fault) in &faults {
            let cases = if fault.witness.numbers == Numbers::Nat { &naturals } else { &integers };
            let translations = wrong_translations(fault, cases).take(settings.most_wrong);
            let translations = Vec::from_iter(translations);
            if translations.is_empty() {
                eprintln!("no run shows {name}, so it tests nothing here");
            }
            (shown, wrong) =
                (shown + usize::from(!translations.is_empty()), wrong + translations.len());
            for (index, (case, translation)) in translations.into_iter().enumerate() {
                let reason = match settings.prove(case, &translation) {
                    Verdict::Unknown(reason) => reason,
                    Verdict::Proved(_) => {
                        proved += 1;
                        errors.push(format!("{name}: a wrong translation is proved\n{case}"));
                        "it is proved, and wrong".to_owned()
                    }
                    _ => {
                        found += 1;
                        continue;
                    }
                };
                settings.dump(&format!("fault-{name}-{index}"), (case, &translation), &reason);
            }
        }
        if !faults.is_empty() {
            let (shown, found) = (share(shown, faults.len()), share(found, wrong));
            println!("| {set} | {shown} | {wrong} | {proved} | {found} |");
        }
    }
    errors
}

/// It fails if a wrong translation is proved, or if a right translator is found to be wrong.
pub fn measure(filter: &str, settings: Settings) -> ExitCode {
    let errors = [measure_right(filter, &settings), measure_wrong(filter, &settings)].concat();
    errors.iter().for_each(|error| eprintln!("{error}"));
    eprintln!(
        "{} errors, with {} generated cases for each translator",
        errors.len(),
        settings.cases
    );
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
