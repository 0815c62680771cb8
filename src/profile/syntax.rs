//! `[syntax]`: a language's templates.

use std::collections::BTreeMap;

use super::document::Table;
use super::form::{Family, Form};
use super::precedence::Precedence;
use super::template::Template;
use crate::base::{InputError, Nameable};

/// The forms that are written once for each variable, in the order of their holes in `program`,
/// each with the key of the text that goes between two of them.
pub(super) const LISTS: [(Form, &str); 3] = [
    (Form::Declare, "declare_separator"),
    (Form::Init, "init_separator"),
    (Form::Show, "show_separator"),
];

pub(super) struct Syntax {
    templates: BTreeMap<Form, Template>,
    separators: BTreeMap<Form, String>,
    /// Without it, templates are filled as they are.
    pub(super) precedence: Option<Precedence>,
    /// Whether any number can be a condition.
    pub(super) has_integer_conditions: bool,
    /// Whether a template has a hole for a type.
    pub(super) mentions_types: bool,
}

impl Syntax {
    pub(super) fn read(
        root: Table<'_>,
        family: Family,
        is_export: bool,
    ) -> Result<Syntax, InputError> {
        let holes = if is_export { Form::export_holes } else { Form::holes };
        let forms = Form::VALUES.iter().filter_map(|form| Some((*form, holes(*form, family)?)));
        let mut keys = Vec::from_iter(forms.clone().map(|(form, _)| form.name()));
        keys.push("conditions");
        match family {
            Family::Imp => keys.extend(LISTS.map(|(_, separator)| separator)),
            Family::MiniMl => keys.push("typing"),
        }
        let table = root.table("syntax")?.only(&keys)?;
        let has_integer_conditions = table.choice("conditions", &["booleans", "integers"])? == 1;
        // A number as a condition says that it is not 0, unless `positive` says otherwise.
        let is_bare = |form: Form| table.text(form.name()).is_ok_and(|text| text == Some("{0}"));
        let is_signed = is_bare(Form::Positive) || is_bare(Form::Zero);

        let (mut templates, mut mentions_types) = (BTreeMap::new(), false);
        for (form, holes) in forms {
            let template = match table.get(form.name()) {
                Some(entry) => {
                    Template::parse(entry.text()?, holes).map_err(|why| entry.error(&why))?
                }
                None => {
                    let default = match form {
                        Form::Nonzero if has_integer_conditions && !is_signed => Some("{0}"),
                        _ => form.default(family),
                    };
                    let Some(default) = default else { continue };
                    Template::parse(default, holes).map_err(|why| table.error(&why))?
                }
            };
            let mut names = holes.names.iter().enumerate();
            mentions_types |=
                names.any(|(index, name)| name.ends_with("type") && template.count(index) > 0);
            templates.insert(form, template);
        }
        let mut separators = BTreeMap::new();
        for (form, key) in LISTS {
            separators.extend(table.text(key)?.map(|text| (form, text.to_owned())));
        }
        let precedence = match root.get("precedence") {
            Some(_) => Some(Precedence::read(root.table("precedence")?, family)?),
            None => None,
        };
        Ok(Syntax { templates, separators, precedence, has_integer_conditions, mentions_types })
    }

    /// An error if the templates do not make a language.
    pub(super) fn check(&self, table: Table<'_>, family: Family) -> Result<(), InputError> {
        let complaint = |form: Form, why: &str| match table.get(form.name()) {
            Some(entry) => entry.error(why),
            None => table.error(&format!("[syntax] needs a template `{form}`{why}")),
        };
        let (required, why): (&[Form], _) = match family {
            Family::Imp => (&[Form::Assign, Form::Seq], ""),
            _ if self.mentions_types => {
                (&[Form::Int, Form::Bool, Form::Arrow], ", since another has a hole for a type")
            }
            _ if [Form::Add, Form::Let, Form::Mu].iter().any(|form| self.has(*form)) => (&[], ""),
            _ => (&[Form::Fun], ", or else `let`, `mu` or `add`"),
        };
        if let Some(missing) = required.iter().find(|form| !self.has(**form)) {
            return Err(complaint(*missing, why));
        } else if self.count(Form::Seq, 1) > 1 {
            return Err(complaint(Form::Seq, "may have its hole {1} only once"));
        }
        for (position, (form, _)) in LISTS.into_iter().enumerate() {
            let is_used = self.get(form).is_some_and(|template| !template.pieces().is_empty());
            if is_used && self.count(Form::Program, position + 1) == 0 {
                return Err(complaint(
                    Form::Program,
                    &format!("lacks a hole {{{form}}} for `{form}`"),
                ));
            }
        }
        Ok(())
    }

    /// An error if an exported program would pass whatever its result.
    pub(super) fn check_export(&self, table: Table<'_>, family: Family) -> Result<(), InputError> {
        let is_unchecked = match family {
            Family::Imp => !self.has(Form::Show),
            Family::MiniMl => [Form::Program, Form::ProgramBool]
                .into_iter()
                .any(|form| self.has(form) && self.count(form, 3) == 0),
        };
        let forms =
            if family == Family::Imp { "`show`" } else { "`program` and any `program_bool`" };
        match is_unchecked {
            true => Err(table.error(&format!("an export needs the hole {{expected}} in {forms}"))),
            false => Ok(()),
        }
    }

    pub(super) fn get(&self, form: Form) -> Option<&Template> {
        self.templates.get(&form)
    }

    pub(super) fn has(&self, form: Form) -> bool {
        self.templates.contains_key(&form)
    }

    /// How many times a form's template has this hole.
    pub(super) fn count(&self, form: Form, hole: usize) -> usize {
        self.get(form).map_or(0, |template| template.count(hole))
    }

    pub(super) fn separator(&self, form: Form) -> &str {
        self.separators.get(&form).map_or("", |separator| separator)
    }

    /// The words of the templates, which no variable may be called.
    pub(super) fn words(&self) -> Vec<&str> {
        let templates = self.templates.iter().filter(|(form, _)| **form != Form::Name);
        templates.flat_map(|(_, template)| template.words()).collect()
    }
}
