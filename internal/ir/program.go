// Package ir defines IR_ES, the form to which a specification is compiled:
// declarations, structured instructions, expressions and declared types.
//
// Nothing here changes once it is built, so all of it may be shared and cached.
package ir

import (
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Program is a specification linked with its libraries. A definition that
// the specification overrides is left out.
type Program struct {
	Funcs []*Func // the libraries' first, then in document order

	// Operations holds what is called as Name(...): abstract, host-defined
	// and numeric operations ("Number::add"), equations and shorthands. An
	// equation with no parameter list (msPerDay) is here too.
	Operations map[string]*Func
	// Methods holds methods by name. Internal methods keep their brackets
	// ("[[Get]]"); concrete methods have none ("HasBinding").
	Methods map[string]*Method
	// Directed holds the syntax-directed operations by name.
	Directed map[string]*Directed

	Kinds     []*Kind          // every kind comes after its parent
	Types     map[string]*Type // named types by their singular name: "property key", "Realm Record"
	SlotLists [][]string       // the sets of internal slots with which objects are created
	// TypePrefixes holds, in lower case, each run of words with which a longer name in Types starts.
	TypePrefixes map[string]bool
	// FieldNames holds every field, slot and internal method that the text
	// introduces in any way: in prose, a table, a slot list, a Record literal
	// or a write. A name that is only ever read is not here.
	FieldNames map[string]bool
	// Completion has the fields of a Completion Record, as the document names them.
	Completion CompletionFields
	Grammar    *Grammar
	Tables     map[string]*Table  // by id
	Clauses    map[string]*Clause // by id, old ids included
	// Intrinsics reads the built-in objects, on first use. They have no part in Digest.
	Intrinsics func() *Intrinsics
	// Text reads the document, without its libraries, as a reader sees it. Each call gives a tree of its own.
	Text func() *display.Node

	// Partial is set for a document that builds on others, such as a proposal:
	// it does not show every caller, field or production.
	Partial bool
	// Incomplete is set when a library could not be had, so that a name which
	// nothing here defines may still be defined.
	Incomplete bool
	// Libraries names the linked libraries, as reports cite them.
	Libraries []string
	// Unmet holds what the document links to and is not among them, what it is stacked on first.
	Unmet []Dependency

	// Digest changes whenever something changes that is no part of any Func's
	// digest and on which compiling or analysing a Func may depend: kinds,
	// named types, slot lists, the grammar, tables, shorthands and the flags
	// above. Positions and prose have no part in it.
	Digest uint64
}

// A Dependency is a proposal or a pull request that a document links to.
type Dependency struct {
	Library string // as --library takes it: "tc39/proposal-widgets", "tc39/ecma262@pull/123/head"
	// Stacked is set if the text says that it is on top of it, or the build loads its biblio.
	Stacked bool
	Span    source.Span // the link; for a build script's biblio, the start of the entry file
}

// CompletionFields are the names of a Completion Record's fields, and of the enum for no target.
type CompletionFields struct{ Type, Value, Target, NoTarget string }

// A Clause is a numbered section of a document.
type Clause struct {
	ID     string
	OldIDs []string
	Title  string
	Parent *Clause
	Span   source.Span
}

// A Table is an emu-table.
type Table struct {
	ID      string
	Caption string
	Columns []string        // the headings, as plain text
	Rows    [][]source.Span // the cells' contents
	Clause  *Clause
}

// A Method is an abstract or internal method with its implementations.
type Method struct {
	Name      string
	Abstracts []*Func // signatures from tables of methods; Owner is the kind whose table it is
	Concretes []*Func
}

// A Directed is a syntax-directed operation.
type Directed struct {
	Name    string
	Header  *Func   // the signature; it has no body
	Cases   []*Func // each with the header's parameters and result, and its own Forms
	Default *Func   // applies to every form without a case; it has no body if prose defines it
}

// A Kind is a named kind of Record or of object.
type Kind struct {
	Name   string // "Environment Record", "TypedArray", "function object", "execution context"
	Parent string // the kind that this one specialises; empty if none
	// Object is set for kinds of ECMAScript object, whose fields are internal
	// slots and internal methods.
	Object bool
	// Exotic is set for a kind of object that its slots do not tell from
	// others: an object is of it only if it was made so. Otherwise an object
	// with all the kind's slots is of the kind.
	Exotic bool
	// Open is set if values may have fields besides those listed.
	Open bool
	// Extensible is set for a kind of object that is made with whatever slots each use needs.
	Extensible bool
	Fields     []FieldDecl // its own, not its parent's
	// Basis is that of its list of fields: Assumed if only the prelude has the kind, or lists them.
	Basis  Basis
	Span   source.Span
	Clause *Clause // the clause that defines it, with its methods
}

// A FieldDecl declares a field, an internal slot or a component.
type FieldDecl struct {
	Name     string // without brackets
	Type     *Type  // nil if the text gives none
	Optional bool   // it may be absent, as in a Property Descriptor
	Basis    Basis  // for saying that the kind has the field; Type has its own
	Span     source.Span
}
