//! Seeded random choices, and statements made of them.

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// One of some words.
    pub fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<&str> = choices.split(' ').collect();
        choices[self.below(choices.len())]
    }

    pub fn number(&mut self) -> &'static str {
        self.pick("0 1 2 3 ¯1 ¯7 .5 ¯2.25 1E10 2147483647 ¯2147483648 65536 1E30")
    }

    pub fn function(&mut self) -> &'static str {
        self.pick("+ + - - × × ÷ ⌈ ⌊ | | * = ≠ < ≥ ∧ ∨")
    }

    /// A text made from a grammar. Each rule is a key and its choices, which `¦` divides.
    /// A key in a choice is expanded in turn, by its first choice once the text is deep enough.
    pub fn expand(&mut self, text: &str, rules: &[(char, &str)], depth: u32) -> String {
        let mut expanded = String::new();
        for character in text.chars() {
            let Some((_, choices)) = rules.iter().find(|rule| rule.0 == character) else {
                expanded.push(character);
                continue;
            };
            let choices: Vec<&str> = choices.split('¦').collect();
            let choice = choices[self.below(choices.len()) * usize::from(depth > 0)];
            expanded += &self.expand(choice, rules, depth.saturating_sub(1));
        }
        expanded
    }
}
