//! The places that tables read and write, each with the other ways to reach it, since a write is
//! easiest to miss when it does not look like the place.
//!
//! `lamp.signal.value` is also `(*lamp).signal.value`, and part of `lamp.signal` and of `*lamp`.

/// The type of a place. Its values are numbered from 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Aspect,
    Truth,
    Number,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Aspect => "Aspect",
            Self::Truth => "bool",
            Self::Number => "u8",
        }
    }

    /// The values that cells and claims name.
    pub fn named(self) -> &'static [&'static str] {
        match self {
            Self::Aspect => &["Stop", "Check", "Caution", "Clear"],
            Self::Truth => &["false", "true"],
            Self::Number => &["0", "1", "2"],
        }
    }

    /// How many values a place may start with. One number stands for all that have no name.
    pub fn count(self) -> usize {
        self.named().len() + usize::from(self == Self::Number)
    }
}

/// Something that holds the place, or is the place under another spelling.
#[derive(Clone, Copy)]
pub struct Route {
    pub target: &'static str,
    /// Its type.
    pub holder: &'static str,
    /// A value for it that puts `VALUE` in the place.
    pub whole: &'static str,
}

const fn spelling(target: &'static str) -> Route {
    Route { target, holder: "TYPE", whole: "VALUE" }
}

const fn signal(target: &'static str) -> Route {
    Route { target, holder: "Signal<TYPE>", whole: "Signal::of(VALUE)" }
}

const fn post(target: &'static str) -> Route {
    Route { target, holder: "Post<TYPE>", whole: "Post::of(VALUE)" }
}

const fn array(target: &'static str) -> Route {
    Route { target, holder: "[TYPE; 2]", whole: "[VALUE; 2]" }
}

/// One way to keep a value. `NAME`, `TYPE` and `VALUE` are filled in later.
pub struct Shape {
    pub declaration: &'static str,
    pub place: &'static str,
    pub routes: &'static [Route],
    /// Writes that only this shape has, and that can be seen in the stub.
    pub visible: &'static [&'static str],
    /// Writes that only `sealed` finds.
    pub hidden: &'static [&'static str],
    /// Routes that only `sealed` finds.
    pub hidden_routes: &'static [Route],
    /// Changes to its neighbours, which must not cost a proof.
    pub harmless: &'static [&'static str],
}

pub const LOCAL: Shape = Shape {
    declaration: "let mut NAME: TYPE = VALUE;",
    place: "NAME",
    routes: &[spelling("(NAME)"), spelling("r#NAME")],
    visible: &[],
    hidden: &[],
    hidden_routes: &[],
    harmless: &[],
};

const REFERENCE: Shape = Shape {
    declaration: "let mut NAME: &mut TYPE = leak(VALUE);",
    place: "*NAME",
    routes: &[spelling("(*NAME)"), spelling("*(NAME)"), spelling("**&mut NAME")],
    visible: &[
        "NAME = leak(VALUE)",
        "NAME.put(VALUE)",
        "NAME.clone_from(&VALUE)",
        "mem::swap(NAME, &mut same(VALUE))",
        "_ = std::mem::replace(NAME, VALUE)",
        "_ = core::mem::take(NAME)",
        "{ let alias: &mut TYPE = NAME; *alias = VALUE }",
        "{ let &mut ref mut alias = NAME; *alias = VALUE }",
        "(|alias: &mut TYPE| *alias = VALUE)(NAME)",
    ],
    hidden: &["store(NAME, VALUE)", "Value::put(NAME, VALUE)"],
    ..LOCAL
};

const FIELD: Shape = Shape {
    declaration: "let mut NAME = Signal::<TYPE>::of(VALUE);",
    place: "NAME.value",
    routes: &[spelling("(NAME).value"), spelling("(&mut NAME).value"), signal("NAME")],
    visible: &[
        "Signal { value: NAME.value, .. } = Signal::of(VALUE)",
        "NAME = Signal { value: VALUE, ..NAME }",
        "{ let Signal { ref mut value, .. } = NAME; *value = VALUE }",
        "{ let Signal { value, .. } = &mut NAME; *value = VALUE }",
        "Signal::reset(&mut NAME, VALUE)",
    ],
    hidden: &["NAME.reset(VALUE)", "*NAME.value_mut() = VALUE"],
    harmless: &["NAME.count += 1", "store(&mut NAME.count, 1)"],
    ..LOCAL
};

const NESTED: Shape = Shape {
    declaration: "let NAME = &mut Post::<TYPE>::of(VALUE);",
    place: "NAME.signal.value",
    routes: &[
        spelling("(*NAME).signal.value"),
        spelling("(NAME.signal).value"),
        signal("NAME.signal"),
        signal("(*NAME).signal"),
        post("*NAME"),
    ],
    visible: &[
        "mem::swap(NAME, &mut Post::of(VALUE))",
        "_ = replace(NAME, Post::of(VALUE))",
        "_ = mem::take(NAME)",
        "Post { signal: NAME.signal, .. } = Post::of(VALUE)",
        "{ let Post { signal, .. } = NAME; signal.value = VALUE }",
        "match NAME { Post { signal: Signal { value, .. }, .. } => *value = VALUE }",
        "if let Post { signal, horn: Horn } = NAME { signal.value = VALUE }",
        "{ let alias: &mut Post<TYPE> = NAME; alias.signal.value = VALUE }",
        "{ let alias = &mut NAME.signal; alias.value = VALUE }",
    ],
    hidden: &[
        "NAME.reset(VALUE)",
        "NAME.signal.reset(VALUE)",
        "Post::reset(NAME, VALUE)",
        "store(NAME, Post::of(VALUE))",
        "*NAME.signal.value_mut() = VALUE",
    ],
    harmless: &["NAME.signal.count += 1", "NAME.horn.rest()"],
    ..LOCAL
};

/// For a place named `self`, which every table's function has.
pub const RECEIVER: Shape = Shape { declaration: "*self = Post::of(VALUE);", ..NESTED };

const TUPLE: Shape = Shape {
    declaration: "let mut NAME: ((TYPE, u8), u8) = ((VALUE, 0), 0);",
    place: "NAME.0.0",
    routes: &[
        spelling("(NAME.0).0"),
        Route { target: "NAME.0", holder: "(TYPE, u8)", whole: "(VALUE, 1)" },
    ],
    visible: &["{ let ((ref mut alias, _), _) = NAME; *alias = VALUE }"],
    harmless: &["NAME.1 += 1", "NAME.0.1 = 3"],
    ..LOCAL
};

const ELEMENT: Shape = Shape {
    declaration: "let mut NAME: [TYPE; 2] = [VALUE, Value::of(1)]; let mut NAME_at = 0_usize;",
    place: "NAME[0]",
    routes: &[
        spelling("NAME[NAME_at]"),
        spelling("NAME[0x0]"),
        spelling("NAME[0_usize]"),
        spelling("NAME[1 - 1]"),
        spelling("NAME[..1][0]"),
        array("NAME"),
    ],
    visible: &[
        "for alias in &mut NAME { *alias = VALUE }",
        "{ let [ref mut alias, ..] = NAME; *alias = VALUE }",
    ],
    hidden: &["NAME.fill(VALUE)", "NAME.swap(0, 1)", "NAME.reverse()"],
    ..LOCAL
};

const INDEXED: Shape = Shape {
    place: "NAME[NAME_at]",
    routes: &[spelling("NAME[0]"), spelling("NAME[NAME_at % 2]"), array("NAME")],
    visible: &[
        "NAME_at = 1",
        "NAME_at ^= 1",
        "(NAME_at, _) = (1, 0)",
        "store(&mut NAME_at, 1)",
        "NAME_at.clone_from(&1)",
    ],
    ..ELEMENT
};

const BOXED: Shape = Shape {
    declaration: "let mut NAME = Box::new(Signal::<TYPE>::of(VALUE));",
    routes: &[spelling("(*NAME).value"), signal("*NAME")],
    visible: &["NAME = Box::new(Signal::of(VALUE))"],
    hidden: &["NAME.reset(VALUE)", "NAME.as_mut().value = VALUE"],
    harmless: &[],
    ..FIELD
};

const THROUGH_DEREF: Shape = Shape {
    declaration: "let mut NAME = Wrapper { inner: Signal::<TYPE>::of(VALUE) };",
    visible: &["NAME = Wrapper { inner: Signal::of(VALUE) }"],
    hidden: &["NAME.reset(VALUE)", "NAME.inner.value = VALUE"],
    hidden_routes: &[spelling("NAME.inner.value"), signal("NAME.inner")],
    ..BOXED
};

const BEHIND_DEREF: Shape = Shape {
    place: "NAME.inner.value",
    routes: &[signal("NAME.inner")],
    hidden: &["NAME.value = VALUE", "NAME.deref_mut().value = VALUE"],
    hidden_routes: &[spelling("NAME.value"), spelling("(*NAME).value")],
    ..THROUGH_DEREF
};

/// Shapes that any proof must cope with.
pub const SIMPLE: &[&Shape] = &[&LOCAL, &REFERENCE, &FIELD, &NESTED, &TUPLE];
/// Shapes that a proof may give up on.
pub const AWKWARD: &[&Shape] = &[&ELEMENT, &INDEXED, &BOXED, &THROUGH_DEREF, &BEHIND_DEREF];

/// A variable of some shape and type.
#[derive(Clone, Copy)]
pub struct Place {
    pub name: &'static str,
    pub shape: &'static Shape,
    pub kind: Kind,
}

impl Place {
    /// Puts this place into a template.
    pub fn fill(self, template: &str) -> String {
        template
            .replace("PLACE", self.shape.place)
            .replace("NAME", self.name)
            .replace("TYPE", self.kind.name())
    }

    /// Declares it, with the value whose number `start` computes.
    pub fn declaration(self, start: &str) -> String {
        self.fill(self.shape.declaration).replace("VALUE", &format!("Value::of({start})"))
    }
}
