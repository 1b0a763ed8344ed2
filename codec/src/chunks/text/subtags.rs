//! The subtags that IANA has registered since the copy of its registry in `language-tags` 0.3.2 was made.

/// The `File-Date` of the registry that the lists below complete that copy to.
pub(super) const DATE: &str = "2026-09-17";

pub(super) const LANGUAGES: &str = "\
    ajs bih bpc cls cnq cxh dsk dsz dyl dyr egm eud gov hnm ikh imt isv izm lfb lgo lgs lqr lsc lsw luh lvl nww nzr \
    oak oie olb osd phj pze pzh rib rnb rrm rsk rsn rsw scz sjc tok tvg tvi ugh uly uon vjk vsn wdt wtb wyn xdq xhm \
    ycr ykh ynb zcd zem zhk zlu";

/// Extended languages, scripts, a region and variants, which their forms tell apart.
pub(super) const OTHERS: &str = "\
    ajs dsz dyl hnm lgs lsc lsw luh rib rnb rsn sjc zhk \
    Berf Chis Gara Gukh Hntl Kawi Krai Nagm Onao Seal Sidt Sunu Tayo Todr Tols Tutg \
    CQ \
    akhmimic anpezo bciav bcizbl blasl bohairic fascia fayyumic fodom gallo gherd hanoi huett kleinsch leidentr \
    ltg1929 ltg2007 lycopol mdcegyp mdctrans mesokem moderat pehoeji radikalt sahidic saigon slepe stadi synnejyl \
    taglish tailo valbadia viennese";

pub(super) fn has(list: &str, subtag: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(subtag))
}
