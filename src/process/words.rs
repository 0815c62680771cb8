//! Splitting a command line into words.

/// Splits as a shell would, but a path of Windows keeps its backslashes: `C:\bin\imp.exe {}`
/// has two words, and so has `my\ imp {}`.
pub(crate) fn split(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    let (mut escaped, mut quote) = (String::new(), None);
    let (mut starts_a_word, mut is_in_a_path) = (true, false);
    let mut characters = line.char_indices();
    while let Some((position, character)) = characters.next() {
        let rest = &line[position..];
        if starts_a_word {
            is_in_a_path = cfg!(windows) || starts_with_a_path(rest.trim_start_matches('"'));
        }
        starts_a_word = quote.is_none() && (character.is_whitespace() || character == '=');
        escaped.push(character);
        match character {
            '\\' if quote == Some('\'') => {}
            // No shell needs a backslash before a letter, so it is meant to stay.
            '\\' if is_in_a_path || rest[1..].starts_with(is_in_names) => escaped.push('\\'),
            '\\' => escaped.extend(characters.next().map(|(_, next)| next)),
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    shell_words::split(&escaped)
}

fn is_in_names(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}

/// Whether it starts like `C:\dir` or `\\server\share`.
fn starts_with_a_path(word: &str) -> bool {
    let is_on_a_drive = word.starts_with(|drive: char| drive.is_ascii_alphabetic())
        && word[1..].strip_prefix(r":\").is_some_and(|path| !path.starts_with(['\\', '"']));
    let share = word.strip_prefix(r"\\").filter(|server| server.starts_with(is_in_names));
    let is_a_separator = |rest: &str| rest.starts_with('\\') && !rest.starts_with(r"\\");
    is_on_a_drive
        || share.is_some_and(|server| is_a_separator(server.trim_start_matches(is_in_names)))
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn paths_of_windows_keep_their_backslashes() {
        for (line, words) in [
            (r"C:\bin\imp.exe {}", &[r"C:\bin\imp.exe", "{}"][..]),
            (r#""C:\Program Files\imp\" D:\$é\{}"#, &[r"C:\Program Files\imp\", r"D:\$é\{}"]),
            (r"..\bin\_imp --out=C:\{}", &[r"..\bin\_imp", r"--out=C:\{}"]),
            (r"\\server\share\imp 'C:\a b'", &[r"\\server\share\imp", r"C:\a b"]),
        ] {
            assert_eq!(split(line).unwrap(), words);
        }
    }

    #[test]
    #[cfg(unix)]
    fn the_escapes_of_a_shell_mean_what_they_mean_there() {
        for line in [r"my\ imp \; \\n C:\\bin \'", r#"sh -c "printf \"x:\" 'a\n' \$1" 'b\'"#] {
            assert_eq!(split(line), shell_words::split(line));
        }
    }
}
