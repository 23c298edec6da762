//! Random bc programs, as lists of tokens.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// What `--emit-dc` takes: POSIX, and GNU's extensions but for references.
    ForDc,
    Gnu,
    Howard,
}

pub struct Generator<'a> {
    random: &'a mut Rng,
    language: Language,
    has_library: bool,
    tokens: Vec<String>,
    loop_depth: usize,
    /// Whether the function being written, if any, is void.
    in_function: Option<bool>,
}

const VARIABLES: [&str; 6] = ["x", "y", "z", "u", "v", "total"];
const ARRAYS: [&str; 3] = ["m", "n", "x"];
/// Names, parameters, and whether they are void. None is a name of any library.
const FUNCTIONS: [(&str, &[&str], bool); 5] = [
    ("g", &["x"], false),
    ("h", &["y", "x"], false),
    ("k", &["m[]", "z", "n[]"], false),
    ("show", &["u"], true),
    ("w", &[], false),
];
const STRAY_TOKENS: [&str; 26] = [
    ")", "(", "{", "}", "[", "]", ";", "\n", ",", "*", "-", "=", "<", "!", "if", "else", "while",
    "for", "define", "auto", "return", "break", "7", "x", "~", "&&",
];

/// A number as a program would write it, often next to a size where the representation changes.
pub fn numeral(random: &mut Rng) -> String {
    fn digits(random: &mut Rng, count: std::ops::Range<usize>, base: u32) -> String {
        (0..random.usize(count)).map(|_| random.digit(base).to_ascii_uppercase()).collect()
    }
    let mut text = match random.u8(..20) {
        0..=7 => return random.u8(..12).to_string(),
        8..=10 => digits(random, 1..6, 10),
        11 => (2u128.pow(*random.choice(&[31, 32, 63, 64, 126, 127]).unwrap()) + random.u128(..5)
            - 2)
        .to_string(),
        12 => (10u128.pow(random.u32(17..39)) - random.u128(..2)).to_string(),
        13 => digits(random, 17..22, 10),
        14 => digits(random, 36..42, 10),
        15 => digits(random, 40..90, 10),
        16 => digits(random, 1..4, 16),
        17 => digits(random, 1..3, 36),
        _ => "0".repeat(random.usize(..4)) + &digits(random, 1..3, 10),
    };
    if random.bool() {
        text.insert(random.usize(..=text.len()), '.');
    }
    text
}

/// Drops, adds or swaps a few tokens, which mostly makes syntax errors.
pub fn damage(tokens: &mut Vec<String>, random: &mut Rng) {
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..tokens.len());
        let stray = random.choice(STRAY_TOKENS).unwrap().to_owned();
        match random.u8(..3) {
            0 => drop(tokens.remove(at)),
            1 => tokens.insert(at, stray),
            _ => tokens[at] = stray,
        }
    }
}

impl<'a> Generator<'a> {
    pub fn program(random: &'a mut Rng, language: Language, has_library: bool) -> Vec<String> {
        let mut generator = Self {
            random,
            language,
            has_library,
            tokens: Vec::new(),
            loop_depth: 0,
            in_function: None,
        };
        for variable in VARIABLES {
            let value = numeral(generator.random);
            generator.say(&format!("{variable} = {value} ;"));
        }
        generator.say("\n");
        for index in 0..FUNCTIONS.len() {
            if generator.random.u8(..10) > 0 {
                generator.definition(index);
            }
        }
        for _ in 0..generator.random.usize(4..14) {
            generator.line();
        }
        generator.tokens
    }

    fn say(&mut self, tokens: &str) {
        self.tokens.extend(tokens.split(' ').map(str::to_owned));
    }

    fn pick(&mut self, choices: &[&str]) {
        let choice = choices[self.random.usize(..choices.len())];
        self.say(choice);
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    fn line(&mut self) {
        // Howard's bc takes in a definition before it runs an `if` above it.
        if self.one_in(25) && self.language != Language::Howard {
            let index = self.random.usize(..FUNCTIONS.len());
            return self.definition(index);
        }
        self.statement(3);
        while self.one_in(3) {
            self.say(";");
            self.statement(2);
        }
        self.pick(&["\n", "\n", "\n", "\n", "; \n", "#note \n", "/*\n*/ \n", "\\\n \n"]);
    }

    fn definition(&mut self, index: usize) {
        let (name, parameters, is_void) = FUNCTIONS[index];
        self.say(&format!("define {}{name} (", if is_void { "void " } else { "" }));
        for (position, parameter) in parameters.iter().enumerate() {
            self.tokens.extend((position > 0).then(|| ",".to_owned()));
            if parameter.ends_with("[]") && self.language != Language::ForDc && self.random.bool() {
                self.say("*");
            }
            self.say(&parameter.replace("[]", " [ ]"));
        }
        self.pick(&[") { \n", ") { \n", ") {", ") \n { \n"]);
        self.pick(&["auto i , j ;", "auto i , j , v \n", "auto i , j , total , x [ ] \n"]);
        self.in_function = Some(is_void);
        if name == "h" {
            self.say("if ( y > 0 && y < 5 ) return ( x + h ( y - 1 , x ) ) \n");
        }
        for _ in 0..self.random.usize(..4) {
            self.statement(1);
            self.pick(&[";", "\n"]);
        }
        if !self.one_in(6) {
            self.return_statement();
        }
        self.in_function = None;
        self.pick(&["} \n", "\n } \n"]);
    }

    fn return_statement(&mut self) {
        self.say("return");
        if self.in_function == Some(false) && !self.one_in(8) {
            self.expression(2);
        }
    }

    fn statement(&mut self, depth: u8) {
        match self.random.u8(..if depth == 0 { 22 } else { 30 }) {
            0..=8 => self.expression(depth + 1),
            9..=12 => self.assignment(depth + 1),
            13 | 14 => {
                let scale = *self
                    .random
                    .choice(&[0, 0, 1, 2, 5, 10, 18, 19, 20, 27, 28, 38, 39, 56, 77, 120])
                    .unwrap();
                self.say(&format!("scale = {scale}"));
            }
            15 if self.one_in(3) => self.pick(&[
                "ibase = A",
                "ibase = 2",
                "ibase = 8",
                "ibase = G",
                "ibase = Z",
                "ibase = 3",
            ]),
            16 if self.one_in(2) => self.pick(&[
                "obase = A",
                "obase = 2",
                "obase = 7",
                "obase = G",
                "obase = H",
                "obase = 100",
                "obase = 99999",
            ]),
            17 => {
                self.pick(&[
                    "print",
                    "print \"a\\tb\\q[\\z\" ,",
                    "print \"==========================================\" ,",
                ]);
                self.expression(depth);
                self.pick(&[", \"\\n\"", ", \"\\n\"", ", \"|\""]);
            }
            18 => self.pick(&["\"text\"", "\"two\nlines\\n\"", "show ( x )", "show ( 2.50 )"]),
            19 if self.loop_depth > 0 => self.pick(&["break", "continue"]),
            20 if self.in_function.is_some() => self.return_statement(),
            21 if self.one_in(30) => self.pick(&["halt", "quit", "limits"]),
            22..=24 => {
                self.say("if (");
                self.expression(2);
                self.pick(&[")", ")", ") \n"]);
                self.statement(depth - 1);
                if self.random.bool() {
                    self.pick(&["else", "else \n"]);
                    self.statement(depth - 1);
                }
            }
            25..=27 if self.loop_depth < 2 => self.repetition(depth),
            28 | 29 => {
                self.say("{");
                for _ in 0..self.random.usize(..4) {
                    self.statement(depth - 1);
                    self.pick(&[";", "\n"]);
                }
                self.say("}");
            }
            _ => self.expression(1),
        }
    }

    fn repetition(&mut self, depth: u8) {
        let (counter, count) = (["i", "j"][self.loop_depth], self.random.u8(..5));
        let is_for = self.random.bool();
        self.say(&match is_for {
            true => format!("for ( {counter} = 0 ; {counter} < {count} ; {counter} ++ )"),
            false => format!("{{ {counter} = {count} ; while ( {counter} -- > 0 )"),
        });
        self.loop_depth += 1;
        self.statement(depth - 1);
        self.loop_depth -= 1;
        self.tokens.extend((!is_for).then(|| "}".to_owned()));
    }

    fn place(&mut self, depth: u8) {
        match self.random.u8(..24) {
            0..=5 => {
                self.pick(&ARRAYS);
                self.say("[");
                if depth > 0 && self.one_in(6) && self.language == Language::Gnu {
                    self.expression(depth - 1);
                } else {
                    self.pick(&["0", "1", "2", "2.7", "i", "j", "i ++"]);
                }
                self.say("]");
            }
            6 => self.pick(&["last", "."]),
            7 if self.language == Language::Gnu && self.one_in(4) => {
                self.pick(&["scale", "obase", "ibase", "history"])
            }
            _ => self.pick(&VARIABLES),
        }
    }

    fn assignment(&mut self, depth: u8) {
        self.place(depth);
        if self.one_in(12) {
            return self.pick(&["^= 2", "^= - 1", "^= 3"]);
        }
        self.pick(&["=", "=", "=", "+=", "-=", "*=", "/=", "%="]);
        self.expression(depth.saturating_sub(1));
    }

    fn expression(&mut self, depth: u8) {
        self.operand(depth);
        while depth > 0 && self.random.u8(..5) < 2 {
            match self.random.u8(..14) {
                0..=8 => self.pick(&["+", "-", "*", "*", "/", "/", "%"]),
                9 | 10 => self.pick(&["<", "<=", "==", "!=", ">=", ">", "&&", "||"]),
                11 if self.language == Language::Howard => {
                    self.pick(&["$ +", "@ 3 -", "@ 25 *", "<< 2 +", ">> 3 <"])
                }
                _ => {
                    self.pick(&["^ 2 +", "^ 3 *", "^ 0 -", "^ 1 /", "^ - 2 +", "^ 7 -", "^ 2.0 +"])
                }
            }
            self.operand(depth - 1);
        }
    }

    fn enclosed(&mut self, openings: &[&str], depth: u8, closing: &str) {
        self.pick(openings);
        self.expression(depth - 1);
        self.say(closing);
    }

    fn operand(&mut self, depth: u8) {
        match self.random.u8(..if depth == 0 { 14 } else { 28 }) {
            0..=7 => {
                let numeral = numeral(self.random);
                self.say(&numeral);
            }
            8..=12 => self.place(depth),
            13 => self.pick(&["scale", "ibase", "obase", "i", "( - .1 ) ^ 3", "0.00"]),
            14..=16 => self.enclosed(&["("], depth, ")"),
            17 | 18 => {
                self.pick(&["-", "-", "-", "!"]);
                self.operand(depth - 1);
            }
            19 => self.enclosed(&["sqrt (", "length (", "scale ("], depth, ")"),
            // Howard's bc takes `if (x) ++y` for `(x)++`.
            20 if self.random.bool() && self.language != Language::Howard => {
                self.pick(&["++", "--"]);
                self.place(depth);
            }
            20 => {
                self.place(depth);
                self.pick(&["++", "--"]);
            }
            21 if self.language == Language::Gnu && self.random.bool() => self.assignment(depth),
            21 => {
                self.say("(");
                self.assignment(depth);
                self.say(")");
            }
            22 if self.has_library => self.enclosed(&["s (", "c (", "a (", "l ("], depth, ")"),
            23 if self.has_library => self.pick(&[
                "e ( 1.5 )",
                "e ( - 7.25 )",
                "e ( i )",
                "j ( 2 , 3.5 )",
                "j ( - 3 , j )",
            ]),
            24 if self.in_function.is_none() => {
                self.enclosed(&["g (", "h ( 3 ,", "h ( x ,"], depth, ")")
            }
            25 if self.in_function.is_none() => {
                self.enclosed(&["k ( m [ ] ,", "k ( n [ ] ,", "k ( x [ ] ,"], depth, ",");
                self.pick(&["m [ ] )", "n [ ] )"]);
            }
            26 if self.one_in(5) => {
                self.pick(&["w ( )", "w ( )", "w ( )", "w ( 1 )", "g ( m [ ] )", "missing ( )"])
            }
            _ => self.operand(0),
        }
    }
}
