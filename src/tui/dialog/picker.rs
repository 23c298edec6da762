//! A list with fuzzy search. The palette, the history and the library are all pickers.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::DialogBox;
use super::reply::{Choice, Reply};
use crate::tui::input::action::{Action, Direction, Edit, FileAction, Motion, ShowAction};
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::surface::{ClickTarget, ScrollRange, Surface, first_visible};
use crate::tui::text::{self, paint};

const MOST_ROWS: usize = 16;

#[derive(Clone)]
pub struct Entry {
    pub label: String,
    /// Shown beside the label. The search looks here too.
    pub detail: String,
    /// Shown at the right edge, such as a key or a time.
    pub tag: String,
    /// What it is called, its own name first. The search ranks these above all else.
    pub names: Vec<&'static str>,
    pub choice: Choice,
    /// What Tab chooses.
    pub alternative: Option<Choice>,
}

impl Entry {
    pub fn new(label: impl Into<String>, choice: Choice) -> Self {
        Self {
            label: label.into(),
            detail: String::new(),
            tag: String::new(),
            names: Vec::new(),
            choice,
            alternative: None,
        }
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    pub fn tag(self, tag: impl Into<String>) -> Self {
        Self { tag: tag.into(), ..self }
    }

    pub fn named(self, name: &'static str, other_names: &[&'static str]) -> Self {
        Self { names: [&[name], other_names].concat(), ..self }
    }

    /// `query` is in lower case.
    fn plain_match(&self, query: &str) -> Option<PlainMatch> {
        let (name, others) = self.names.split_first().filter(|_| !query.is_empty())?;
        let ways = [
            (PlainMatch::Name, *name == query),
            (PlainMatch::OtherName, others.contains(&query)),
            (PlainMatch::StartOfName, name.starts_with(query)),
            (PlainMatch::StartOfOtherName, others.iter().any(|other| other.starts_with(query))),
            (PlainMatch::InName, name.contains(query)),
            (PlainMatch::InDetail, self.detail.to_lowercase().contains(query)),
        ];
        ways.into_iter().find_map(|(way, matches)| matches.then_some(way))
    }
}

/// The ways in which an entry can contain the query exactly, weakest first. Fuzzy matches are
/// listed only if no entry does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PlainMatch {
    InDetail,
    InName,
    StartOfOtherName,
    StartOfName,
    OtherName,
    Name,
}

/// The fixed texts of a picker.
pub struct Wording {
    pub title: &'static str,
    pub keys: &'static [(&'static str, &'static str)],
    /// Shown when there are no entries at all.
    pub empty: &'static str,
}

/// Gives the entries for a query, and the part of the query to search them for.
type Lister = Box<dyn Fn(&str) -> (Vec<Entry>, &str)>;

pub struct Picker {
    wording: Wording,
    query: TextBuffer,
    /// `None` if the entries are the same whatever is typed.
    lister: Option<Lister>,
    entries: Vec<Entry>,
    /// Indexes of the entries that match, best first.
    matches: Vec<usize>,
    chosen: usize,
}

impl Picker {
    pub fn new(wording: Wording, entries: Vec<Entry>) -> Self {
        Self {
            wording,
            query: TextBuffer::default(),
            lister: None,
            matches: (0..entries.len()).collect(),
            entries,
            chosen: 0,
        }
    }

    /// A picker whose entries depend on what is typed.
    pub fn listing(wording: Wording, lister: Lister) -> Self {
        let mut picker = Self { lister: Some(lister), ..Self::new(wording, Vec::new()) };
        picker.search();
        picker
    }

    pub fn query(&self) -> &str {
        self.query.text()
    }

    pub fn set_query(&mut self, text: &str) {
        self.query = TextBuffer::new(text);
        self.search();
    }

    pub fn starting_at(self, chosen: usize) -> Self {
        Self { chosen, ..self }
    }

    pub fn choice(&self) -> Option<&Choice> {
        self.entry(self.chosen).map(|entry| &entry.choice)
    }

    pub fn entry(&self, row: usize) -> Option<&Entry> {
        self.matches.get(row).map(|&index| &self.entries[index])
    }

    pub fn chosen(&self) -> usize {
        self.chosen
    }

    pub fn insert(&mut self, text: &str) {
        self.query.insert(text);
        self.search();
    }

    pub fn pick(&self, row: usize) -> Reply {
        self.entry(row).map_or(Reply::Stay, |entry| Reply::Choose(entry.choice.clone()))
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange, clipboard: &mut String) -> Reply {
        let last = self.matches.len().saturating_sub(1);
        match action {
            Action::Accept => return self.pick(self.chosen),
            Action::Complete => {
                match self.entry(self.chosen).and_then(|entry| entry.alternative.clone()) {
                    Some(alternative) => return Reply::Choose(alternative),
                    None => self.chosen = Direction::Forward.cycle(self.chosen, last + 1),
                }
            }
            // By default these are Ctrl+R, Ctrl+N and Ctrl+P, which move as they do in readline.
            Action::Show(ShowAction::History) | Action::File(FileAction::New) => {
                self.chosen = (self.chosen + 1).min(last)
            }
            Action::Show(ShowAction::Palette) | Action::Edit(Edit::Dedent) => {
                self.chosen = self.chosen.saturating_sub(1)
            }
            Action::Edit(Edit::Move(
                motion @ (Motion::Up | Motion::Down | Motion::PageUp | Motion::PageDown),
            )) => {
                self.chosen = motion.step_in_list(self.chosen, last, scroll.page);
            }
            Action::Edit(edit) if self.query.apply_to_field(edit, clipboard) => self.search(),
            _ => {}
        }
        Reply::Stay
    }

    /// Ranks names first, and a match in the label above one that needs the detail. Ties keep their order.
    fn search(&mut self) {
        let mut filter = self.query.text();
        if let Some(lister) = &self.lister {
            (self.entries, filter) = lister(filter);
        }
        // `Pattern::parse` would treat `^` and `!` as search syntax, but they are bc operators.
        let pattern =
            Pattern::new(filter, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let mut config = Config::DEFAULT;
        config.prefer_prefix = true;
        let (mut matcher, mut characters) = (Matcher::new(config), Vec::new());
        let mut score =
            |text: &str| pattern.score(Utf32Str::new(text, &mut characters), &mut matcher);
        let query = filter.trim().trim_end_matches('(').to_lowercase();
        let mut rank = |entry: &Entry| match entry.plain_match(&query) {
            Some(plain) => Some((Some(plain), 0)),
            None => {
                let weight = if entry.label.eq_ignore_ascii_case(filter) { 4 } else { 2 };
                let in_label = score(&entry.label).map(|score| score * weight);
                let fuzzy =
                    in_label.or_else(|| score(&format!("{} {}", entry.label, entry.detail)));
                Some((None, fuzzy?))
            }
        };
        let entries = self.entries.iter().enumerate();
        let mut scored: Vec<_> =
            entries.filter_map(|(index, entry)| Some((rank(entry)?, index))).collect();
        if scored.iter().any(|((plain, _), _)| plain.is_some()) {
            scored.retain(|((plain, _), _)| plain.is_some());
        }
        scored.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        self.matches = scored.into_iter().map(|(_, index)| index).collect();
        self.chosen = 0;
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let theme = surface.theme;
        let dialog_box =
            DialogBox { title: self.wording.title, keys: self.wording.keys, columns: 72 };
        let most = MOST_ROWS.min(usize::from(screen.height).saturating_sub(8).max(7));
        let inside = dialog_box.draw(surface, screen, 1 + self.entries.len().clamp(1, most));
        surface.field(paint::row(inside, 0), Span::styled("› ", theme.accent), &self.query);

        let list = paint::below(inside, 1);
        let page = usize::from(list.height);
        surface.scroll = ScrollRange { page, last: 0 };
        if self.matches.is_empty() {
            let nothing =
                if self.entries.is_empty() { self.wording.empty } else { "Nothing matches" };
            return surface.line(list, Line::styled(nothing, theme.muted));
        }
        if self.matches.len() > page
            && text::width(self.query.text()) + 14 < usize::from(inside.width)
        {
            surface.line_at_right(
                inside,
                Line::styled(format!("{}/{}", self.chosen + 1, self.matches.len()), theme.muted),
            );
        }
        let first = first_visible(self.chosen, self.matches.len(), page);
        let visible = || {
            (first..).zip(list.rows()).filter_map(|(row, area)| Some((row, area, self.entry(row)?)))
        };
        let labels = visible()
            .filter(|(.., entry)| !entry.detail.is_empty())
            .map(|(.., entry)| text::width(&entry.label));
        let label_columns = labels.max().unwrap_or(0).min(usize::from(list.width) / 2);
        for (row, area, entry) in visible() {
            let room = usize::from(area.width)
                .saturating_sub(text::width(&entry.tag) + usize::from(!entry.tag.is_empty()));
            let label =
                text::cut(&entry.label, if entry.detail.is_empty() { room } else { label_columns });
            let detail = text::cut(&entry.detail, room.saturating_sub(label_columns + 2));
            surface.line(area, Line::raw(label));
            surface
                .line(paint::indented(area, label_columns + 2), Line::styled(detail, theme.muted));
            surface.line_at_right(area, Line::styled(entry.tag.as_str(), theme.key));
            surface.add_target(area, ClickTarget::DialogRow(row));
            if row == self.chosen {
                surface.mark_chosen(area);
            }
        }
    }
}
