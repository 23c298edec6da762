//! The signs, abbreviations and codes of currencies.

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Each word is a currency. After the first `=` come its other spellings.
const SPELLINGS: &str = "\
    $=USD=US$=＄=﹩ €=EUR £=GBP=￡ ¥=JPY=JP¥=￥=円 ₹=INR ₩=KRW=￦=원 ₽=RUB=руб=р ₺=TRY=TL ₪=ILS \
    ₴=UAH=грн ₫=VND=đ ₱=PHP ₦=NGN ฿=THB ₸=KZT ₾=GEL ₼=AZN ₮=MNT ₭=LAK ₲=PYG ₡=CRC ₵=GHS=GH₵ ֏=AMD \
    ৳=BDT ៛=KHR ؋=AFN ₿=BTC ¢=￠ ¤ ₢ ₣ ₤ ₥ ₧ ₨ ₯ ₳ ₶ ₷ ﷼ R$=BRL NT$=TWD HK$=HKD NZ$=NZD S$=SGD \
    CA$=CAD=C$ A$=AUD=AU$ MX$=MXN RD$=DOP CN¥=CNY=RMB=元 E£=EGP RM=MYR Rp=IDR zł=PLN Kč=CZK Ft=HUF \
    lei=RON лв=BGN RSD=дин=din KES=Ksh PEN=S/ ZAR=R CHF=Fr=SFr SAR=ر.س AED=د.إ kr=Kr Rs Bs \
    ALL AOA ARS BAM BBD BHD BND BOB BSD BWP BYN BZD CDF CLP COP CUP CVE DKK DZD ETB FJD GTQ HNL HTG \
    IQD IRR ISK JMD JOD KGS KWD LBP LKR LYD MAD MDL MGA MKD MMK MOP MUR MVR MWK MZN NAD NIO NOK NPR \
    OMR PAB PGK PKR QAR RWF SDG SEK SYP TJS TMT TND TTD TZS UGX UYU UZS VES XAF XCD XOF XPF YER ZMW";

static BY_SPELLING: LazyLock<FxHashMap<&str, Currency>> = LazyLock::new(|| {
    let spellings = SPELLINGS.split(' ').flat_map(|word| {
        let usual = word.split_once('=').map_or(word, |(usual, _)| usual);
        word.split('=').map(move |spelling| (spelling, Currency(usual)))
    });
    spellings.collect()
});

/// A currency, however it was spelt. It displays as its usual sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Currency(&'static str);

impl Currency {
    /// The currency that all of `text` names, as `€`, `EUR`, `NT$` and `грн.` do.
    pub fn named(text: &str) -> Option<Self> {
        let word = text.strip_suffix('.').filter(|word| word.ends_with(char::is_alphabetic));
        BY_SPELLING.get(word.unwrap_or(text)).copied()
    }

    /// Whether its amounts are most often written with a decimal point.
    pub fn has_decimal_point(self) -> bool {
        ["$", "£", "¥", "₹", "₩", "₱", "฿", "₪", "NT$", "HK$", "CN¥", "RM"].contains(&self.0)
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)
    }
}
