package ir

// The conditions. A negative wording ("is not", "does not have", "≠") is a Not
// around the positive one.
type (
	// Not negates a condition.
	Not struct {
		Src
		X Expr
	}

	// And evaluates Y only if X holds.
	And struct {
		Src
		X, Y Expr
	}

	// Or evaluates Y only if X fails.
	Or struct {
		Src
		X, Y Expr
	}

	// Is holds if X has one of the types or equals one of the values: "is a
	// String", "is *true*", "is either ~a~ or _b_". A literal may stand in
	// either list.
	Is struct {
		Src
		Meant
		X      Expr
		Types  []*Type
		Values []Expr
		// Implied is set for a test that the text does not spell out, and that may be needless.
		Implied bool
	}

	// Compare relates numbers of one kind: "=", "<", and so on. A chain
	// "a ≤ b < c" is one Compare with two operators.
	Compare struct {
		Src
		Operands []Expr
		Ops      []CompareOp
	}

	// Has holds if X has a field, an internal slot or an internal method.
	Has struct {
		Src
		X    Expr
		Name Expr // a Value of type FieldName, or an alias
		What Member
	}

	// Present holds if an optional parameter or child is there.
	Present struct {
		Src
		Var *Var
	}

	// Matches holds if a Parse Node is of one of the forms. Where it holds,
	// it binds the children.
	Matches struct {
		Src
		Meant
		X        Expr
		Forms    []*Form
		Children []Input
	}

	// Exists holds if the range has a value. Where it holds, the alias stays
	// bound: "_list_ contains a Record _r_ such that ...".
	Exists struct {
		Src
		Meant
		Range
	}
)

// CompareOp is a numeric relation.
type CompareOp uint8

// The numeric relations.
const (
	Equal CompareOp = iota
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
)

// Member is what a Has calls the thing that it looks for.
type Member uint8

// The members.
const (
	RecordField Member = iota
	InternalSlot
	InternalMethodMember
)
