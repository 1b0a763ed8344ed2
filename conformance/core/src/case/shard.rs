use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// Part `index` of `count`, counting from 1. Cases are dealt out in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub fn has(self, position: u64) -> bool {
        position % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const WRONG: &str = "a shard is I/N, with I from 1 to N";
        let (index, count) = text.split_once('/').ok_or(WRONG)?;
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err(WRONG),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_position_is_in_exactly_one_shard() {
        let shards: Vec<Shard> = ["1/3", "2/3", "3/3"].iter().map(|text| text.parse().unwrap()).collect();
        assert!((0..10).all(|position| shards.iter().filter(|shard| shard.has(position)).count() == 1));
        assert!(["0/3", "4/3", "1/0", "1"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
