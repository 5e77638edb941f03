//! Builds a Markdown document. Headings and cells are escaped, so that a label is never read as markup.

#[derive(Default)]
pub(crate) struct Markdown(String);

impl Markdown {
    pub fn heading(&mut self, level: usize, text: &str) {
        self.paragraph(format!("{} {}", "#".repeat(level), escape(text)));
    }

    /// Adds Markdown as it is: pass any label in it through [`escape`].
    pub fn paragraph(&mut self, markdown: impl AsRef<str>) {
        if !self.0.is_empty() {
            self.0.push('\n');
        }
        self.0 += markdown.as_ref().trim_end();
        self.0.push('\n');
    }

    pub fn image(&mut self, description: &str, path: &str) {
        self.paragraph(format!("![{}]({path})", escape(description)));
    }

    pub fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        fn line(cells: &[impl AsRef<str>]) -> String {
            let cells: Vec<String> = cells.iter().map(|cell| escape(cell.as_ref())).collect();
            format!("| {} |\n", cells.join(" | "))
        }
        let rule = "|---".repeat(headings.len()) + "|\n";
        let body: String = rows.into_iter().map(|row| line(&row)).collect();
        self.paragraph(line(headings) + &rule + &body);
    }

    pub fn append(&mut self, other: Self) {
        self.paragraph(other.0);
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

pub(crate) fn escape(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => format!("\\{character}"),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_cannot_leave_its_cell() {
        let mut document = Markdown::default();
        document.table(&["decoder"], [vec!["a|b\n<i>[c](d)".to_owned()]]);
        assert_eq!(document.text(), "| decoder |\n|---|\n| a\\|b &lt;i&gt;\\[c\\](d) |\n");
    }
}
