package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Each phrase in this file serves one step alone, or the same step in a few algorithms, which
// its comment names. Wording that a new algorithm could use belongs with its topic.

func oneStepRules() []rule {
	return slices.Concat(oneStepLanguageRules(), oneStepNumberRules(), oneStepLibraryRules())
}

func oneStepLanguageRules() []rule {
	const (
		// No declaration within one of these is a part of the code around it.
		boundaries = `nonterminalNamed("AssignmentExpression"), nonterminalNamed("LeftHandSideExpression"),` +
			` nonterminalNamed("ClassDeclaration"), nonterminalNamed("GeneratorDeclaration"),` +
			` nonterminalNamed("AsyncFunctionDeclaration"), nonterminalNamed("AsyncGeneratorDeclaration")`
	)
	return []rule{
		// GetBindingValue of a Module Environment Record
		does("let $alias:module and $alias:name be the indirection values provided when this binding for $atom was created",
			func(c *compiler, n *node, p struct{ Module, Name, Atom *node }) {
				binding := c.op(n, ir.OpEntry, c.receiver(n), c.expr(p.Atom))
				made := &ir.Primitive{Src: c.src(n), Name: "this binding", Operands: []ir.Operand{{X: p.Atom.Expr}}, Result: unknown}
				c.let(n, p.Module, ir.Mean(made, c.fieldOf(n, binding, c.fieldName(n, "Module"))), false)
				c.let(n, p.Name, c.typed(n, unknown, c.fieldOf(n, binding, c.fieldName(n, "Name"))), false)
			}),
		// CreateIntrinsics
		performs("set fields of $atom:record with the values listed in $ref", "createIntrinsics(record, firstParameter)").with(spelledOut),
		// SetDefaultGlobalBindings
		rangesOver(str, nil, "property of the Global Object specified in [ clause ] $ref", "globalNames()"),
		gives(str, "the String value of the property name", "found").likely(),
		givesNamed("Property Descriptor", "the fully populated data Property Descriptor for the property"+
			" [ , containing the specified attributes for the property ]", "globalProperty(found, firstParameter)"),
		performs("for properties listed in $ref , $ref , or $ref the value of the $member attribute is"+
			" the corresponding intrinsic object from $atom", noEffect),
		// ModuleNamespaceCreate
		performs("create own properties of $atom:object corresponding to the definitions in $ref", "defineFrom(object, word(ref))"),
		// CleanupFinalizationRegistry: the loop's condition has bound it.
		performs("choose any such $alias", noEffect),
		// CreateBuiltinFunction: the new function has those slots anyway.
		gives(listOf(&ir.Type{Kind: ir.FieldName}), "a List containing the names of all the internal slots that $ref requires"+
			" for the built-in function object that is about to be created", "listOf()"),
		gives(particular(builtInFunction), "a new built-in function object that , when called , performs the action described by"+
			" $atom:behaviour using the provided arguments as the values of the corresponding parameters specified by $atom",
			"newBuiltin(behaviour, listOf())"),
		amends(ir.OpNewBuiltin, 1, "the new function object has internal slots whose names are the elements of $atom:list ,"+
			" and a|an $member internal slot", "joined(list, listOf(member))"),
		// BuiltinCallOrConstruct
		gives(unknown, "the Completion Record that is the result of evaluating $atom in a manner that conforms to the specification of"+
			" $atom:same",
			"runBuiltin(same, undefined, listOf(), undefined)").likely(),
		amends(ir.OpRunBuiltin, 1, "if $atom is $token , the *this* value is uninitialized ; else|otherwise [ , ] $atom:given provides"+
			" the *this* value", "given"),
		amends(ir.OpRunBuiltin, 2, "$atom:list provides the named parameters", "list"),
		amends(ir.OpRunBuiltin, 3, "$atom provides the NewTarget value", "atom"),
		// Evaluation of a ParenthesizedExpression
		performs("this may be of type Reference", noEffect),
		// The web's legacy block-level function declarations
		rangesOverNodes("$nonterminal:result $alias that is directly contained in the $nonterminal:list/symbol of"+
			" < any $symbols $alias:symbol such that $atom:of Contains $alias:symbol is *true* | $symbols [ Contained within $atom:of ] >",
			"each(outermost(when(of, of, firstParameter.ECMAScriptCode), grammar(result), "+boundaries+"), it,"+
				" isInstance(it, grammar(result)) && do(assign(temp, "+container+"), some(listOf(grammar(symbols)), isInstance(temp, it))))"),
		does("when $atom is evaluated , perform the following steps in place of the $nonterminal $name algorithm provided in $ref",
			func(c *compiler, n *node, p struct{ Atom, Name *node }) {
				target := c.expr(p.Atom)
				steps := c.deferred(n)
				meaning := c.op(n, ir.OpOverride, target, c.text(n, p.Name.Token().Text), steps)
				c.effect(n, "When", meaning, ir.Operand{X: target}, ir.Operand{X: steps})
			}),
		// EvalDeclarationInstantiation; see markCatchEnvironment
		isSo(nil, "the Environment Record for a $nonterminal:symbol clause", `is(word(symbol), "Catch") && has(subject, "`+forCatch+`")`),
		// InnerModuleLoading, in 2024
		gives(unknown, "that Record", "found"),
		// AsyncModuleExecutionFulfilled, in 2024
		copies("a List whose elements are the elements of $atom:x , in the order in which they had their $member fields set to *true* in $name").
			computed("choice(length(x) < 2, elements(x), " + notRun("the order in which fields were set is not kept") + ")"),
	}
}

func oneStepNumberRules() []rule {
	const (
		lastPlace = "pow(10, decimalExponent(abs(x)) - place + 1)"
		zeroed    = "the mathematical value denoted by the result of replacing each significant digit in the decimal representation of" +
			" $atom:x/math after the $numeral:place th with a 0 digit"
	)
	numeric := wanted["numeric"]
	tie := notRun("only the larger of two is ever picked")
	return []rule{
		// Number::unaryMinus
		performs("that is , compute a Number with the same magnitude but opposite sign", noEffect),
		// RoundMVResult
		tests("the decimal representation of $atom:x/numeric has $expr:place/math or fewer significant digits",
			"x == 0 || x % "+lastPlace+" == 0").likely(),
		gives(mathValue, zeroed+" [ and then incrementing it at the $numeral th position [ $gloss ] #up ]",
			"(truncate(x / "+lastPlace+") + when(up, sign(x), 0)) * "+lastPlace),
		// The conditions of equation.go, which a solution meets, and their ties.
		isSo(numeric, "as < small|large | close to < zero | $expr > > as possible", "true"),
		performs("if there are two such < $alias , pick the larger $alias | sets of $aliases , pick the $aliases for which $expr is larger >",
			noEffect).likely(),
		performs("pick|choose the larger|smaller $alias:numeric", tie),
		tests("there are two|multiple such [ sets of | possible values of ] $aliases", tie),
		tests("there are two|multiple possibilities for $aliases", tie),
		performs("pick|choose < [ the ] $aliases < for which | such that > $cond | the one that is even >", tie),
		isSo(numeric, "< larger | closest to $expr >", tie),
		// parseInt
		isSo(nil, "a radix-|radix [ - ] $alias:math digit", "contains("+radixDigits+", subject)"),
		gives(count, "the index within $atom:text of the first such code unit", "indexOf(text, found)"),
	}
}

const radixDigits = "union(charRange(0x30, 0x2F + min(math, 10)), charRange(0x41, 0x36 + math), charRange(0x61, 0x56 + math))"

func oneStepLibraryRules() []rule {
	const (
		rfc      = " encoding specified in section $numeral of RFC $numeral"
		base64   = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
		dateForm = "the Date Time String Format"
	)
	return []rule{
		// Decode
		holds(list, contains+"a valid UTF-8 encoding of a Unicode code point", "!is(decodeUTF8(subject), undefined)"),
		gives(codePoint, "the code point obtained by applying the UTF-8 transformation to $atom:list ,"+
			" that is , from a List of octets into a $numeral - bit value", "decodeUTF8(list)"),
		// Date, and its toISOString
		gives(number, "the result of parsing $atom:string as a date , in exactly the same manner as for the $code:symbol method [ $gloss ]",
			"parseDate(string)"),
		holds(nil, "corresponds with a year that cannot be represented in "+dateForm, "abs(R(subject)) > 8640000000000000"),
		gives(str, "a String representation of $atom in "+dateForm+" on the UTC time scale ,"+
			" including all format elements and the UTC offset representation $token", "formatDate(F(atom))"),
		// String.prototype.normalize
		gives(str, "the result of normalizing $atom:string into the normalization form named by $atom:form/string"+
			" [ as specified in the latest Unicode Standard , Normalization Forms ]", "normalize(string, form)"),
		// Canonicalize
		tests("the file $code:symbol of the Unicode Character Database provides a simple or common case folding mapping for $atom",
			"!is(assign(found, foldCase(atom)), atom)"),
		gives(unknown, "the result of applying that mapping to $atom", "foldCase(atom)"),
		// RegExpBuiltinExec
		gives(count, "the index into $atom:list of the character that was obtained from element $atom:math of $atom:string",
			"choice(length(list) == length(string), math, choice(math >= length(string), length(list),"+
				` length(call("StringToCodePoints", slice(string, 0, math + 1))) - 1))`),
		tests("the $atom:math ⁽ th ⁾ capture of $atom:object was defined with a $nonterminal:symbol",
			"do(assign(temp, at(children(at(capturingGroups(origin(object.RegExpMatcher)), math - 1)), 1)),"+
				` isInstance(temp, nonterminalNamed("GroupSpecifier")) && !is(assign(found, at(outermost(temp, grammar(symbol)), 0)), undefined))`),
		// SortIndexedProperties
		does("if any such call returns an abrupt completion , stop before performing any further calls to $atom:x"+
			" and return that Completion Record", (*compiler).returnAbruptSort),
		// Uint8Array's base64
		gives(sourceText, "the sequence of code points which results from encoding $atom:list according to the < base64 | base64url #url >"+rfc,
			"encodeBase64(list, when(url, true, false), true)"),
		amends(ir.OpEncodeBase64, 2, "padding is included if and only if $cond", "cond"),
		gives(listOf(byteValue), "the unique sequence of $numeral bytes resulting from decoding $atom:text as base64 [ $gloss ]",
			"decodeBase64(text)"),
		gives(str, "the standard base64 alphabet", `"`+base64+`"`),
		// JSON
		performs("< a comma | the $alias String > is not inserted either before the first String or after the last String", noEffect),
		isSo(nil, "a valid JSON text as specified in ECMA-404", "isJSON(subject)"),
		performs("parse $atom as a JSON text as specified in ECMA-404", "assign(found, atom)"),
		tests("it is [ not #not ] a valid JSON text as defined in that specification", "isJSON(found)"),
		// ParseISODateTime, in Temporal
		does("let each of $aliases be the source text matched by the respective $respective Parse Node contained within $atom ,"+
			" or an empty sequence of code points if not present", (*compiler).letRespectiveTexts),
		groups("respective", "[ the first ] $nonterminal:symbol [ , [ and ] $respective ]"),
	}
}

// forCatch is a field that only the Environment Record for a catch clause has. The text does not say how to tell one.
const forCatch = "ForCatch"

// markCatchEnvironment adds that field to an Environment Record that the steps for such a clause make.
func (c *compiler) markCatchEnvironment(n *node, e *ir.Call, callee *ir.Func) {
	inCatch := len(c.fn.Forms) > 0 && c.fn.Forms[0].Owner.Name == "Catch"
	if inCatch && callee != nil && callee.Result != nil && strings.HasSuffix(callee.Result.Name, "Environment Record") {
		made := c.hidden(n, "value")
		mark := &ir.Field{Src: e.Src, X: new(*made), Name: forCatch}
		e.Meaning = c.op(n, ir.OpDo, c.op(n, ir.OpAssign, new(*made), new(*e)), c.op(n, ir.OpAssign, mark, c.literal(n, trueValue)), made)
	}
}

// returnAbruptSort makes the sorting earlier in the step return what its comparator throws.
func (c *compiler) returnAbruptSort(n *node, p onePart) {
	outcome := c.unrunnable(n, noAntecedent)
	if sort := c.earlier(ir.OpSortWith); sort != nil {
		checked := new(*sort)
		sort.Code, sort.Args = ir.OpDo, []ir.Expr{&ir.Unwrap{Src: sort.Src, X: checked}}
		outcome = c.literal(n, falseValue)
	}
	leaves := &ir.Return{At: c.at(n), X: c.typed(n, unknown, c.unrunnable(n, noAntecedent))}
	c.emit(&ir.If{At: c.at(n), Cond: c.condition(n, "any such call", outcome, ir.Operand{X: c.expr(p.X)}), Then: ir.Block{leaves}})
}

func (c *compiler) letRespectiveTexts(n *node, p struct{ Aliases, Respective, Atom *node }) {
	symbols := slices.DeleteFunc(slices.Clone(p.Respective.Tokens), func(t markup.Token) bool { return t.Kind != markup.Nonterminal })
	for i, alias := range c.items(p.Aliases) {
		whole := c.expr(p.Atom)
		meaning := c.unrunnable(n, "it names fewer nonterminals than aliases")
		if i < len(symbols) {
			nodes := c.op(n, ir.OpDescendants, whole, c.grammarSymbol(n, &symbols[i]))
			meaning = &ir.Conditional{
				Src: c.src(n), Cond: c.compare(n, c.op(n, ir.OpLength, nodes), ir.Greater, c.integer(n, 0)),
				Then: c.op(n, ir.OpSourceText, c.op(n, ir.OpAt, nodes, c.integer(n, 0))), Else: &ir.List{Src: c.src(n)},
			}
		}
		e := &ir.Primitive{Src: c.src(n), Name: "the source text", Operands: []ir.Operand{{X: whole, Want: parseNode}}, Result: sourceText}
		c.let(n, alias, ir.Mean(e, meaning), false)
	}
}
