//! Derivations and rules as LaTeX documents, for pdfLaTeX and the package `bussproofs`.

use super::figure::{Branch, Figure, STATEMENT_WIDTH, Tree};
use super::typeset::{Piece, pieces, split_name, wrapped};
use crate::base::joined;
use crate::rules::{RuleBook, RuleDeclaration};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=12mm,includefoot]{geometry}
\usepackage{amssymb,bussproofs,graphicx}
\setlength{\parindent}{0pt}
\raggedbottom
% Sets a tree, and scales it down if it is wider than the page.
\newsavebox{\treebox}
\newcommand{\showtree}{\sbox{\treebox}{\DisplayProof}%
  \ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi}
\newcommand{\rulename}[1]{\RightLabel{\scriptsize #1}}
\newcommand{\lines}[1]{\begin{tabular}[t]{@{}l@{}}#1\end{tabular}}
\begin{document}
\footnotesize
";

const DEFINITION_WIDTH: usize = 150;

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
                     ΦPhi ΨPsi ΩOmega";
/// The letters that LaTeX can set in its default fonts.
const ACCENTED: &str = "àáâäãçèéêëìíîïñòóôöõùúûüýÿÀÁÂÄÃÇÈÉÊËÌÍÎÏÑÒÓÔÖÕÙÚÛÜÝßæÆøØ";

/// Any text, in the typewriter font. A character that the font lacks is shown by its code point.
pub(super) fn text(text: &str) -> String {
    let character = |c: char| match c {
        ' ' => r"\ ".to_owned(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '`' => {
            format!(r"\symbol{{{}}}", c as u32)
        }
        _ if c.is_ascii_graphic() || ACCENTED.contains(c) => c.to_string(),
        _ => match GREEK.split(' ').find_map(|entry| entry.strip_prefix(c)) {
            Some(name) => format!(r"$\{name}$"),
            None => format!(r"\textsf{{\tiny U+{:04X}}}", c as u32),
        },
    };
    format!(r"\texttt{{{}}}", text.chars().map(character).collect::<String>())
}

fn line(line: &str, is_metavariable: &dyn Fn(&str) -> bool) -> String {
    let piece = |piece| match piece {
        Piece::Text(plain) => text(plain),
        Piece::Symbol { latex, .. } => format!("${latex}$"),
        Piece::Name(name) => match split_name(name) {
            (letters, digits, primes) if letters.chars().all(|c| c.is_ascii_alphabetic()) => {
                format!(r"$\mathit{{{letters}}}_{{{digits}}}{primes}$")
            }
            _ => text(name),
        },
    };
    pieces(line, is_metavariable).into_iter().map(piece).collect()
}

fn statement(statement: &str, is_metavariable: &dyn Fn(&str) -> bool) -> String {
    let lines = wrapped(statement, STATEMENT_WIDTH);
    let set = joined(lines.iter().map(|part| line(part, is_metavariable)), "\\\\\n");
    if lines.len() == 1 { set } else { format!(r"\lines{{{set}}}") }
}

fn label(number: usize) -> String {
    format!(r"$\mathcal{{D}}_{{{number}}}$")
}

/// The line of an inference from so many premises, which are on `bussproofs`'s stack.
fn inference(premises: usize, rule: &str, conclusion: &str) -> String {
    let nothing = if premises == 0 { "\\AxiomC{}\n" } else { "" };
    let arity = ["Unary", "Unary", "Binary", "Trinary"][premises];
    format!("{nothing}\\rulename{{{}}}\n\\{arity}InfC{{{conclusion}}}\n", text(rule))
}

fn tree(Tree { statement: conclusion, rule, label: number, premises, .. }: &Tree) -> String {
    let branch = |branch: &Branch| match branch {
        Branch::Tree(premise) => tree(premise),
        Branch::Part(number) => format!("\\AxiomC{{{}}}\n", label(*number)),
        Branch::BackEdge(number) => {
            format!("\\AxiomC{{$\\circlearrowleft$\\,{}}}\n", label(*number))
        }
    };
    let name = number.map(|number| format!(r"\fbox{{{}}}\ ", label(number))).unwrap_or_default();
    premises.iter().map(branch).collect::<String>()
        + &inference(premises.len(), rule, &(name + &statement(conclusion, &|_| false)))
}

pub(crate) fn derivation(figure: &Figure) -> String {
    let mut out = PREAMBLE.to_owned();
    for part in &figure.parts {
        out += &format!("\n\\begin{{center}}\n{}\\showtree\n\\end{{center}}\n", tree(part));
    }
    if !figure.definitions.is_empty() {
        out += "\nwhere\\par\\smallskip\n";
    }
    for (name, term) in &figure.definitions {
        let whole = format!("{name} = {term}");
        let boxed = |part| format!(r"\mbox{{{}}}", line(part, &|_| false));
        let lines = wrapped(&whole, DEFINITION_WIDTH).into_iter().map(boxed);
        out += &format!("{}\\par\n", joined(lines, "\\par\n\\qquad"));
    }
    out + "\\end{document}\n"
}

pub(crate) fn rules(book: &RuleBook) -> String {
    let is_metavariable = |word: &str| book.is_metavariable(word);
    let rule = |rule: &RuleDeclaration| {
        // Side conditions make more premises than `bussproofs` takes, so all are set as one.
        let shown = |text: &String| statement(text, &is_metavariable);
        let premises = joined(rule.written_premises.iter().map(shown), "\\qquad\n");
        let conclusion = shown(&rule.written_conclusion);
        format!("\\AxiomC{{{premises}}}\n{}\\showtree", inference(1, &rule.name, &conclusion))
    };
    let mut out = PREAMBLE.to_owned();
    for (judgment, rules) in book.judgments() {
        let (name, notation) = (text(&judgment.name), statement(&judgment.text, &is_metavariable));
        let (induction, rules) =
            (judgment.induction(), joined(rules.into_iter().map(rule), "\\hskip 3em\n"));
        out += &format!(
            "\n\\subsection*{{{name}\\quad\\normalfont\\small {induction}\\quad\\fbox{{{notation}}}}}\n"
        );
        out += &format!("{{\\centering\\lineskip=12pt\n{rules}\\par}}\n");
    }
    out + "\\mbox{}\n\\end{document}\n"
}
