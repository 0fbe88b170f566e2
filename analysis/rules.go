package analysis

// A Rule is a kind of finding.
type Rule struct {
	Name    string
	Summary string // one sentence
	Page    string // Markdown: what it means, with an example and its fix
}

// Rules returns all the rules.
func Rules() []Rule {
	return []Rule{
		{Name: "unknown-variable", Summary: "An alias or nonterminal is not defined where it is used."},
		{Name: "duplicate-variable", Summary: "An alias that is in scope is declared again."},
		{Name: "unknown-operation", Summary: "Nothing defines the operation that is called."},
		{Name: "arity", Summary: "A call has too few or too many arguments."},
		{Name: "argument-type", Summary: "An argument is outside its parameter's type."},
		{Name: "return-type", Summary: "A result is outside the declared type, or missing."},
		{Name: "unchecked-completion", Summary: "A Completion Record is used as a value, or dropped."},
		{Name: "needless-unwrap", Summary: "? or ! is applied to what is no Completion Record."},
		{Name: "unsafe-unwrap", Summary: "! is applied to a call that can throw."},
		{Name: "operand-type", Summary: "An operator is applied to the wrong kind of value."},
		{Name: "field", Summary: "A field or slot may not be there, or is given the wrong type."},
		{Name: "assertion", Summary: "An Assert cannot hold."},
		{Name: "impossible-condition", Summary: "A test compares types that cannot overlap."},
		{Name: "missing-definition", Summary: "A syntax-directed operation is applied to a production that does not define it."},
	}
}
