//! A note's Markdown, parsed and made harmless. Both reports are written from these events, and
//! neither copies a note's source.

use pulldown_cmark::{
    CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd, TextMergeStream,
};

use crate::notebook::text::visible;

/// Raw HTML becomes text. A link that could run a script keeps only its words. An image becomes a
/// link, so that opening a report fetches nothing.
pub fn events(source: &str) -> Vec<Event<'static>> {
    let source = visible(source);
    let mut events = Vec::new();
    // For each link or image that is open, whether it is kept as a link.
    let mut links: Vec<bool> = Vec::new();
    let parser = Parser::new_ext(&source, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH);
    for event in TextMergeStream::new(parser) {
        events.push(match event.into_static() {
            // An entity can spell a control character.
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                Event::Text(visible(&text).into_owned().into())
            }
            Event::Start(Tag::HtmlBlock | Tag::CodeBlock(_)) => {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Indented))
            }
            Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::CodeBlock),
            Event::Start(
                Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. },
            ) => {
                let address = if link_type == LinkType::Email {
                    format!("mailto:{dest_url}").into()
                } else {
                    dest_url
                };
                let is_kept = is_harmless(&address) && !links.contains(&true);
                links.push(is_kept);
                if !is_kept {
                    continue;
                }
                Event::Start(Tag::Link {
                    link_type: LinkType::Inline,
                    dest_url: address,
                    title: "".into(),
                    id: "".into(),
                })
            }
            Event::End(TagEnd::Link | TagEnd::Image) if links.pop() == Some(true) => {
                Event::End(TagEnd::Link)
            }
            Event::End(TagEnd::Link | TagEnd::Image) => continue,
            event => event,
        });
    }
    events
}

fn is_harmless(address: &str) -> bool {
    match address.split_once(':') {
        Some((scheme, _)) => {
            ["http", "https", "mailto"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
        }
        None => true,
    }
}

/// The words of the note's first heading.
pub fn heading(source: &str) -> Option<String> {
    let words: String = (events(source).into_iter())
        .skip_while(|event| !matches!(event, Event::Start(Tag::Heading { .. })))
        .take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))))
        .filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(text.into_string()),
            _ => None,
        })
        .collect();
    (!words.is_empty()).then_some(words)
}
