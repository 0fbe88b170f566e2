package engine_test

// A knownDisagreement is a kind of value that lies outside its inferred type when ECMA-262 runs.
// The reasons are model-labelled.
type knownDisagreement struct {
	reason  string
	pattern string // of the disagreement: "Algorithm, step 1: “expression”: why"
}

// faultsOfTheText are steps that go against a declared type, which the analysis takes to be true.
var faultsOfTheText = []knownDisagreement{
	{
		"The [[Object]] of a For-In Iterator is declared an Object, and is set to *null* at the end of the prototype chain.",
		`^%ForInIteratorPrototype%\.next, .*(never to run|\*null\* is not an Object)`,
	},
	{
		"The Generator component of an execution context is described as a Generator, and AsyncGeneratorStart stores an AsyncGenerator.",
		`^(AsyncGenerator\w+|GetGeneratorKind), .*lacks \[\[Generator(State|Context|Brand)\]\]`,
	},
	{
		"The legacy steps for a function in a block, and a closure of ContinueDynamicImport, return ~unused~ as if it were a value or ~empty~.",
		`~unused~ is not (~empty~$|an ECMAScript language value)`,
	},
	{
		"DefineMethod declares its [[Key]] a property key, and gives a Private Name for a private method.",
		`^MethodDefinitionEvaluation of .*(a Private Name is not a String or a Symbol|a PrivateElement is not ~unused~)`,
	},
	{
		"The iterators of Maps, Sets and Strings resume their generators with ~empty~, and GeneratorYield is declared to return a value.",
		`“GeneratorYield\(.*~empty~ is not an ECMAScript language value`,
	},
	{
		"PerformEval reads the [[ConstructorKind]] of a function that is no constructor, and in which it was never set.",
		`^PerformEval, .*\[\[ConstructorKind\]\]”: \*undefined\* is not`,
	},
}

// unsoundnesses are named as in "What it can miss" of docs/analysis.md.
var unsoundnesses = []knownDisagreement{
	{
		"A new object: it has every slot that its List of slots may hold.",
		`an Object lacks \[\[ArrayBuffer(MaxByteLength|ByteLength|ByteLengthData)\]\]`,
	},
	{
		"A new object: its slots are of their declared types before they are set.",
		`^AllocateTypedArray\w*, .*\[\[ViewedArrayBuffer\]\]”: \*undefined\* is not`,
	},
	{
		"A slot's name: a default constructor is a built-in function with some of the slots of an ECMAScript function.",
		`^(ClassDefinitionEvaluation|BindingClassDeclarationEvaluation|InitializeInstanceElements|MakeConstructor)\b.*` +
			`an Object (lacks \[\[Strict\]\]|has \[\[ConstructorKind\]\])`,
	},
	{
		"Writes: private methods are added to their List through the alias _container_.",
		`^ClassDefinitionEvaluation of .*an element: a PrivateElement is not no value`,
	},
	{
		"Clauses that stand for others: the name of a family in a String is read as it is written.",
		`^_(NativeError|TypedArray)_, .*\*"%\w+\.prototype%"\* is not \*"%`,
	},
	{
		"Clauses that stand for others: Annex B has the steps of |Atom| run for |ExtendedAtom|.",
		`the \|ExtendedAtom\| .* is not an \|Atom\| Parse Node`,
	},
}
