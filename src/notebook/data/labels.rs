//! The words that mark a row as a summary of others, as spreadsheets and people write them in the
//! major languages.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Sum,
    Mean,
    Count,
    /// A median, an extreme or a spread. It is known by its label alone.
    Other,
}

/// A `*` stands for the rest of a compound. A `?` marks what is also a name or a common word.
const WORDS: [(Statistic, &str); 4] = [
    (
        Statistic::Sum,
        "total totals subtotal subtotals sum σ ∑ tot ttl result overall all? \
         summe *summe gesamt gesamt* insgesamt ergebnis gesamtergebnis gesamtsumme gesamtbetrag \
         zwischensumme somme totaux résultat totale totali subtotale somma risultato totales suma \
         resultado totais soma totaal subtotaal eindtotaal som totalt summa delsumma totalsumma \
         ialt yhteensä välisumma razem ogółem łącznie celkem součet mezisoučet spolu összesen \
         összeg végösszeg ukupno skupaj kokku toplam jumlah tổng σύνολο άθροισμα итого итог всего \
         сумма подытог разом всього усього сума підсумок общо укупно المجموع مجموع الإجمالي إجمالي \
         جمع סהכ סכום कुल योग 計 计 계 *合計 *小計 *総計 *集計 *總計 *合计 *小计 *总计 *汇总 *總和 *总和 \
         *합계 *소계 *총계 *요약 รวม* ผลรวม*",
    ),
    (
        Statistic::Mean,
        "average avg mean ø mittelwert durchschnitt moyenne promedio media? média gemiddelde \
         medel medelvärde gennemsnit gjennomsnitt keskiarvo średnia průměr átlag ortalama rata \
         среднее середнє المتوسط ממוצע औसत *平均 *平均値 *平均值 *평균 เฉลี่ย* ค่าเฉลี่ย*",
    ),
    (
        Statistic::Count,
        "count anzahl nombre? recuento cuenta? conteggio contagem aantal antal liczba počet \
         количество кількість *個数 *件数 *计数 *개수",
    ),
    (
        Statistic::Other,
        "median médiane mediana mediaan медиана max? min? maximum minimum máximo mínimo massimo \
         minimo максимум минимум highest lowest stdev stddev std sd? deviation variance? mode? \
         range? standardabweichung écart desviación *中央値 *中位数 *最大 *最小 *最大値 *最小値 *最大值 *最小值",
    ),
];

/// Words that add nothing to those above: `Grand total` says no more than `Total`.
const QUALIFIERS: &str = "grand sub the of due amount standard dev général générale sous general \
    geral generale complessivo parcial końcowa całkowita celkový genel ara cộng общий общая \
    промежуточный загальний type ht ttc";

/// What a label says that its row is.
#[derive(Clone, Debug)]
pub struct Label {
    pub statistic: Statistic,
    /// Its other words: `east` for `East Total`, and nothing for `Grand total (EUR):`.
    pub subject: String,
    /// Whether its word is also a name or a common word, as `Max` and `Media` are.
    pub is_common: bool,
}

impl Label {
    /// `None` unless the text starts or ends with a word for a summary. A common word counts
    /// only alone, so `Social media` is none.
    pub fn read(text: &str) -> Option<Self> {
        static IDLE: LazyLock<FxHashSet<&str>> = LazyLock::new(|| QUALIFIERS.split(' ').collect());
        let mut words = words(text);
        words.retain(|word| !IDLE.contains(&**word));
        let ends = [words.first()?, words.last()?];
        let mut label = ends
            .into_iter()
            .filter_map(|word| Self::of_word(word))
            .min_by_key(|it| it.is_common)?;
        let subjects =
            words.iter().map(|word| Self::of_word(word).map_or(word.clone(), |it| it.subject));
        label.subject = subjects.collect();
        (!label.is_common || label.subject.is_empty()).then_some(label)
    }

    fn of_word(word: &str) -> Option<Self> {
        static BARE: LazyLock<FxHashMap<&str, Pattern>> = LazyLock::new(|| {
            patterns().map(|pattern| (pattern.0.trim_end_matches('?'), pattern)).collect()
        });
        static COMPOUNDS: LazyLock<Vec<Pattern>> =
            LazyLock::new(|| patterns().filter(|pattern| pattern.0.contains('*')).collect());
        let in_compound = |pattern: &'static Pattern| match pattern.0.strip_prefix('*') {
            Some(end) => Some((pattern, word.strip_suffix(end)?)),
            None => Some((pattern, word.strip_prefix(&pattern.0[..pattern.0.len() - 1])?)),
        };
        let bare = BARE.get(word).map(|pattern| (pattern, ""));
        let (&(pattern, statistic), subject) =
            bare.or_else(|| COMPOUNDS.iter().find_map(in_compound))?;
        Some(Self { statistic, subject: subject.to_owned(), is_common: pattern.ends_with('?') })
    }
}

type Pattern = (&'static str, Statistic);

fn patterns() -> impl Iterator<Item = Pattern> {
    WORDS.into_iter().flat_map(|(statistic, words)| words.split(' ').map(move |it| (it, statistic)))
}

/// The text as it would stand in [`Label::subject`].
pub fn as_subject(text: &str) -> String {
    words(text).concat()
}

/// The words before any bracket, in small letters.
fn words(text: &str) -> Vec<String> {
    let text =
        text.split(['(', '[']).next().unwrap_or_default().to_lowercase().replace(['"', '״'], "");
    let words = text.split(|it: char| it.is_whitespace() || it.is_ascii_punctuation());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
