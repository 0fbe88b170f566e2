package rules

// An Exemption is a way in which right steps look wrong. It lowers the severity of
// what it covers. A test switches each off, and requires a fixture to fail.
type Exemption struct {
	Name   string
	atMost level
	covers func(*suspicion) bool
	Reason string
	Needed string // a real step that is wrongly reported without it
}

// Exemptions lists them all. Their order does not matter.
var Exemptions = []Exemption{
	{
		"untyped-numbers", silent, isOldNumber,
		"Old editions do not tell Numbers from mathematical values.",
		"",
	},
	{
		"checked-after-capture", silent, isCheckedAfterCapture,
		"A closure runs only after the algorithm has returned, and so after the later steps that check what it captures.",
		"",
	},
	{
		"assertion-restates", silent, isTestInAssertion,
		"An Assert may well rule out what the types already do.",
		"",
	},
	{
		"assertion-gives-type", silent, assertsTypeOfOptional,
		"Under a condition, an Assert of the type of an optional parameter says that it is present.",
		"",
	},
	{
		"read-in-assertion", watched, isReadInAssertion,
		"An Assert that reads a field asserts that there is one.",
		"",
	},
	{
		"for-some-nodes", silent, isForSomeNodes,
		"An operation that lacks very many productions of a nonterminal is meant for only some of its nodes.",
		"",
	},
	{
		"paths-not-taken", noted, isAbsentOnUnsurePath,
		"An alias is declared by a loop that is meant to run, or by a chain of tests that is meant to cover every case.",
		"",
	},
	{
		"same-test-again", noted, isRetested,
		"Two conditions on one alias may agree in a way that types do not show.",
		"",
	},
	{
		"chosen-by-spelling", noted, isChosenBySpelling,
		"No type says “any String but that one”, so a test for a String cannot rule out what another such test chose.",
		"",
	},
	{
		"chosen-by-words", noted, isChosenByWords,
		"Two tests of one alias that types cannot follow may agree, so one cannot be said to let through what the other chose.",
		"",
	},
	{
		"asserted-to-agree", noted, isAssertedToAgree,
		"An Assert may tie the choice of a value to a test that types cannot follow.",
		"",
	},
	{
		"chosen-by-table", noted, isChosenByTable,
		"A term for some rows of a table is tested for by a look-up, which types do not follow.",
		"Temporal’s DifferenceZonedDateTimeWithRounding passes a unit whose TemporalUnitCategory is ~time~ as a time unit.",
	},
	{
		"passed-by-a-caller", noted, isPassedByCaller,
		"Where a parameter declares no type, it is the caller that is at fault, if the steps ever see the value.",
		"",
	},
	{
		"held-in-a-field", watched, isHeld,
		"What a field or a List holds at some moment usually follows from rules that its declared type does not show.",
		"",
	},
	{
		"settled-by-state", noted, isSettledByState,
		"A test of one field of a Record may well settle what another holds.",
		"",
	},
	{
		"vouched-for", noted, isVouchedFor,
		"A ! on a call with what a field holds is the author’s word for what it holds.",
		"",
	},
	{
		"computed-number", watched, isComputedNumber,
		"The size of a computed Number follows from more than the ranges of its operands.",
		"",
	},
	{
		"result-of-a-node", watched, isAnyResultOfNode,
		"Which production a node has, and so what an operation gives for it, is often settled by a test on another.",
		"",
	},
	{
		"result-of-a-token", watched, isMarkerFromToken,
		"An early error rejects the tokens for which an operation gives no value, wherever one is needed.",
		"",
	},
	{
		"initial-value", watched, isInitialValue,
		"A loop is meant to replace the value that an alias has before it.",
		"",
	},
	{
		"validated", watched, isValidated,
		"A call that is made only to check a value may rule out an enum in words that give no guard.",
		"",
	},
	{
		"ruled-out-by-arguments", watched, isRuledOutByArguments,
		"A callee that goes by a List which its arguments select may give an enum or *null* only to other callers.",
		"",
	},
	{
		"any-value-from-a-call", watched, isAnyValueFromCall,
		"An author who writes ! may know more of a result than “an ECMAScript language value”.",
		"",
	},
	{
		"list-of-any-values", watched, isListOfAnyValues,
		"What a call puts in a List of language values often depends on its arguments.",
		"",
	},
	{
		"open-kind", noted, isFieldOfOpenKind,
		"A kind of Record that may have further fields may have one that nothing else names.",
		"",
	},
	{
		"slot-added-by-proposal", watched, extendsLibraryKind,
		"A proposal may add a slot to objects that its library defines, without listing their slots again.",
		"",
	},
	{
		"slot-of-new-object", noted, setsSlotRelays,
		"Which slots a new object has often depends on what its maker was passed.",
		"",
	},
	{
		"optional-by-state", noted, isOptionalByState,
		"Which optional fields a Record has often follows from a test of another.",
		"",
	},
	{
		"slot-not-yet-set", noted, assertsSlotUndefined,
		"The slots of a new object are *undefined* until they are set, whatever their types.",
		"",
	},
	{
		"node-chosen-by-test", noted, isUnderTest,
		"An operation that has no case for a nonterminal may be applied under a test that picks out a node within it.",
		"",
	},
	{
		"covered-nonterminal", noted, testsForCovered,
		"A node is said to be of a nonterminal that no production leads to if it covers one.",
		"",
	},
	{
		"other-abrupt-completions", noted, isOtherAbruptCompletion,
		"Which abrupt completions evaluating a node can give is seldom stated.",
		"",
	},
	{
		"cases-cover-all", noted, endsAfterCases,
		"Tests of one value that end an algorithm are usually meant to cover every case.",
		"",
	},
	{
		"search-succeeds", noted, endsAfterSearch,
		"A search that ends an algorithm is usually sure to succeed.",
		"",
	},
	{
		"prose-goes-on", watched, endsBeforeProse,
		"The steps of a built-in function may be only those that come before its prose.",
		"",
	},
	{
		"old-edition-ends", noted, endsInOldEdition,
		"Editions with implicit completions let steps end with no Return.",
		"",
	},
	{
		"implicit-completion-dropped", noted, dropsImplicitCompletion,
		"Where nothing declares that a result is a Completion Record, steps drop it freely.",
		"",
	},
	{
		"parameter-declared-anew", noted, redeclaresParameter,
		"ECMA-402, and the proposals that follow it, declare a parameter anew by custom.",
		"",
	},
	{
		"restated-step", watched, isRestated,
		"A step that a proposal copies from its library, as that once stood, is not the author’s to mend.",
		"",
	},
	{
		"shorthand-unwraps", noted, isUnwrapOfShorthand,
		"The author cannot change the ? in a shorthand.",
		"",
	},
	{
		"shorthand-returns", noted, isUnprovedResultOfShorthand,
		"What a shorthand returns is not the author’s to prove.",
		"",
	},
}
