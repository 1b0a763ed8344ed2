use wildmatch::WildMatch;

/// Selects cases by their id or their rule's id. `*` matches any text and `?` any character.
#[derive(Clone)]
pub struct Pattern(WildMatch);

impl Pattern {
    /// A pattern that has to match a whole id.
    pub fn whole(pattern: &str) -> Self {
        Self(WildMatch::new(pattern))
    }

    /// A glob, or else a prefix. One that is a whole id stands for that alone, so reruns are exact.
    pub fn filter(pattern: &str, is_id: bool) -> Self {
        if is_id || pattern.contains(['*', '?']) { Self::whole(pattern) } else { Self::whole(&format!("{pattern}*")) }
    }

    pub fn matches(&self, case: &str, rule: &str) -> bool {
        self.0.matches(case) || self.0.matches(rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_filter_is_a_prefix_unless_it_is_a_glob_or_a_whole_id() {
        assert!(Pattern::filter("basic/rgb", false).matches("basic/rgb8", ""));
        assert!(!Pattern::filter("basic/rgb8", true).matches("basic/rgb8-interlaced", ""));
        assert!(!Pattern::filter("*/rgb", false).matches("basic/rgb8", ""));
    }
}
