//! A Markdown note, rendered as styled lines.

use bcnb_engine::Dialect;
use pulldown_cmark::{Alignment, CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::tui::code::highlight;
use crate::tui::settings::Theme;
use crate::tui::text::wrap::{spans_width, wrap_spans};

/// Longer lines of prose are hard to read.
const MOST_COLUMNS: usize = 96;
/// Deeper quotes and lists are not indented further.
const DEEPEST: usize = 8;

type Spans = Vec<Span<'static>>;

pub fn render(text: &str, columns: usize, dialect: Dialect, theme: &Theme) -> Vec<Line<'static>> {
    let mut note =
        Renderer { theme, dialect, columns: columns.min(MOST_COLUMNS), page: Page::default() };
    let extensions =
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    Parser::new_ext(text, extensions).for_each(|event| note.handle(event));
    note.end_line();
    if note.page.lines.is_empty() {
        return vec![Line::styled("an empty note", theme.comment)];
    }
    note.page.lines
}

struct Renderer<'a> {
    theme: &'a Theme,
    dialect: Dialect,
    columns: usize,
    page: Page,
}

#[derive(Default)]
struct Page {
    lines: Vec<Line<'static>>,
    /// The text of the line being built.
    spans: Spans,
    styles: Vec<Style>,
    /// For each open quote and list item: the prefix of its next line, and that of later lines.
    margins: Vec<(Span<'static>, Span<'static>)>,
    /// For each open list, the number of its next item if it is numbered.
    lists: Vec<Option<u64>>,
    links: Vec<String>,
    is_bc: bool,
    table: Vec<Vec<Spans>>,
    alignments: Vec<Alignment>,
    wants_gap: bool,
}

impl Renderer<'_> {
    fn handle(&mut self, event: Event<'_>) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) if self.page.is_bc => {
                self.page.spans.extend(highlight::snippet(&text, self.dialect, self.theme))
            }
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                self.write(&text, Style::new())
            }
            Event::Code(code) => self.write(&code, self.theme.code),
            Event::SoftBreak => self.write(" ", Style::new()),
            Event::HardBreak => self.end_line(),
            Event::TaskListMarker(done) => {
                self.write(if done { "[x] " } else { "[ ] " }, self.theme.muted)
            }
            Event::Rule => {
                self.write(&"─".repeat(self.columns.min(40)), self.theme.border);
                self.end_block();
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag<'_>) {
        let theme = self.theme;
        let with = |modifier: Modifier| Style::new().add_modifier(modifier);
        let mut style = Style::new();
        match tag {
            Tag::Heading { level: HeadingLevel::H1, .. } => style = theme.accent,
            Tag::Heading { .. } | Tag::TableHead => style = theme.heading,
            Tag::Emphasis => style = with(Modifier::ITALIC),
            Tag::Strong => style = with(Modifier::BOLD),
            Tag::Strikethrough => style = with(Modifier::CROSSED_OUT),
            Tag::Link { ref dest_url, .. } | Tag::Image { ref dest_url, .. } => {
                self.page.links.push(dest_url.to_string());
                style = theme.link;
            }
            Tag::BlockQuote(_) => {
                self.indent(Span::styled("│ ", theme.border), Span::styled("│ ", theme.border))
            }
            Tag::CodeBlock(ref kind) => {
                self.page.is_bc = matches!(kind, CodeBlockKind::Fenced(language) if matches!(&**language, "" | "bc"));
                self.indent("  ".into(), "  ".into());
                style = theme.code;
            }
            Tag::List(first) => self.page.lists.push(first),
            Tag::Item => {
                let number = self
                    .page
                    .lists
                    .last_mut()
                    .and_then(Option::as_mut)
                    .map(|next| std::mem::replace(next, *next + 1));
                let bullet = Span::styled(
                    number.map_or("• ".to_owned(), |number| format!("{number}. ")),
                    theme.muted,
                );
                let hanging = " ".repeat(bullet.width());
                self.indent(bullet, hanging.into());
            }
            Tag::Table(ref alignments) => self.page.alignments.clone_from(alignments),
            _ => {}
        }
        if matches!(tag, Tag::TableHead | Tag::TableRow) {
            self.page.table.push(Vec::new());
        }
        self.page.styles.push(self.page.styles.last().copied().unwrap_or_default().patch(style));
    }

    fn end(&mut self, tag: TagEnd) {
        self.page.styles.pop();
        match tag {
            TagEnd::Paragraph | TagEnd::HtmlBlock => self.end_block(),
            TagEnd::Heading(_) => self.end_line(),
            TagEnd::BlockQuote(_) | TagEnd::CodeBlock => {
                self.end_block();
                self.page.margins.pop();
                self.page.is_bc = false;
            }
            TagEnd::Item => {
                self.end_line();
                self.page.margins.pop();
            }
            TagEnd::List(_) => {
                self.page.lists.pop();
                self.page.wants_gap = self.page.lists.is_empty();
            }
            // Nothing can be clicked here, so the address is shown.
            TagEnd::Link | TagEnd::Image => {
                let is_shown = |address: &String| {
                    self.page.spans.last().is_some_and(|span| span.content == *address)
                };
                if let Some(address) = self.page.links.pop().filter(|address| !is_shown(address)) {
                    self.write(&format!(" ({address})"), self.theme.muted);
                }
            }
            TagEnd::TableCell => {
                let cell = std::mem::take(&mut self.page.spans);
                self.page.table.last_mut().into_iter().for_each(|row| row.push(cell.clone()));
            }
            TagEnd::Table => self.end_table(),
            _ => {}
        }
    }

    fn write(&mut self, text: &str, style: Style) {
        self.page.spans.push(Span::styled(
            text.to_owned(),
            self.page.styles.last().copied().unwrap_or_default().patch(style),
        ));
    }

    fn indent(&mut self, first: Span<'static>, hanging: Span<'static>) {
        self.end_line();
        self.page.margins.push((first, hanging));
    }

    fn end_line(&mut self) {
        let page = &mut self.page;
        let mut spans = std::mem::take(&mut page.spans);
        let Some(last) = spans.last_mut() else { return };
        last.content = last.content.trim_end_matches('\n').to_owned().into();
        if std::mem::take(&mut page.wants_gap) {
            page.lines.push(Line::default());
        }
        let margins = page.margins.iter_mut().take(DEEPEST);
        let (first, hanging): (Spans, Spans) = margins
            .map(|(first, hanging)| (std::mem::replace(first, hanging.clone()), hanging.clone()))
            .unzip();
        page.lines.extend(wrap_spans(&first, &hanging, &spans, self.columns));
    }

    fn end_block(&mut self) {
        self.end_line();
        self.page.wants_gap = true;
    }

    fn end_table(&mut self) {
        let (table, alignments) =
            (std::mem::take(&mut self.page.table), std::mem::take(&mut self.page.alignments));
        let widest = |column: usize| {
            table
                .iter()
                .filter_map(|row| row.get(column))
                .map(|cell| spans_width(cell))
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..alignments.len()).map(widest).collect();
        for row in table {
            for (column, ((cell, width), alignment)) in
                row.into_iter().zip(&widths).zip(&alignments).enumerate()
            {
                let spare = width - spans_width(&cell);
                let before = match alignment {
                    Alignment::Right => spare,
                    Alignment::Center => spare / 2,
                    Alignment::Left | Alignment::None => 0,
                };
                self.page.spans.push(" ".repeat(before).into());
                self.page.spans.extend(cell);
                self.page.spans.extend(
                    (column + 1 < widths.len()).then(|| " ".repeat(spare - before + 2).into()),
                );
            }
            self.end_line();
        }
        self.end_block();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(text: &str, columns: usize) -> Vec<String> {
        let lines = render(text, columns, Dialect::Gnu, &Theme::default());
        lines.iter().map(|line| line.to_string().trim_end().to_owned()).collect()
    }

    #[test]
    fn markup_is_replaced_by_layout() {
        let text = "# Loan\nA *fixed*\nrate, [see](http://x).\n\n1. one two three four five six\n   - `two`\n\n> <b>said</b>";
        let expected = [
            "Loan",
            "A fixed rate, see",
            "(http://x).",
            "",
            "1. one two three four",
            "   five six",
            "   • two",
            "",
            "│ <b>said</b>",
        ];
        assert_eq!(rendered(text, 22), expected);
    }

    #[test]
    fn a_table_lines_up() {
        assert_eq!(
            rendered("| year | owed |\n|---|--:|\n| 1 | 250000 |\n| 30 | 0 |", 40),
            ["year    owed", "1     250000", "30         0"]
        );
    }
}
