package rules

// An Exemption is a way in which right steps look wrong. It lowers the severity of
// what it covers. A test switches each off, and requires a fixture to fail.
type Exemption struct {
	Name   string
	atMost level
	covers func(*suspicion) bool
	Reason string
	Needed string // a real step that is wrongly reported without it; of ECMA-262 in June 2026, unless it says otherwise
}

// Exemptions lists them all. Their order does not matter.
var Exemptions = []Exemption{
	{
		"untyped-numbers", silent, isOldNumber,
		"Old editions do not tell Numbers from mathematical values.",
		"IsInteger step 3, in the 2018 edition",
	},
	{
		"checked-after-capture", silent, isCheckedAfterCapture,
		"A closure runs only after the algorithm has returned, and so after the later steps that check what it captures.",
		"Atomics.add step 1.a",
	},
	{
		"assertion-restates", silent, isTestInAssertion,
		"An Assert may well rule out what the types already do.",
		"[[Get]] of a module namespace, step 8",
	},
	{
		"assertion-gives-type", silent, assertsTypeOfOptional,
		"Under a condition, an Assert of the type of an optional parameter says that it is present.",
		"ExecuteModule of a Source Text Module Record, step 4.a",
	},
	{
		"read-in-assertion", noted, isReadInAssertion,
		"An Assert that reads a field asserts that there is one.",
		"[[DefineOwnProperty]] of a TypedArray, in the proposal for immutable ArrayBuffers",
	},
	{
		"paths-not-taken", noted, isAbsentOnUnsurePath,
		"An alias is declared by a loop that is meant to run, or by a chain of tests that is meant to cover every case.",
		"RegExpBuiltinExec step 14",
	},
	{
		"same-test-again", noted, isRetested,
		"Two conditions on one alias may agree in a way that types do not show.",
		"IteratorDestructuringAssignmentEvaluation of AssignmentRestElement, last step",
	},
	{
		"chosen-by-words", noted, isChosenByWords,
		"Types cannot follow a test in free words, nor “any String but that one”, so two such tests of one alias may agree.",
		"RegExpBuiltinExec step 34.e.iii.3",
	},
	{
		"asserted-to-agree", noted, isAssertedToAgree,
		"An Assert may tie the choice of a value to a test that types cannot follow.",
		"a loop after “Assert: If _keys_ is not empty, then _table_ is present”",
	},
	{
		"chosen-by-table", noted, isChosenByTable,
		"A term for some rows of a table is tested for by a look-up, which types do not follow.",
		"Temporal’s DifferenceZonedDateTimeWithRounding passes a unit whose TemporalUnitCategory is ~time~ as a time unit.",
	},
	{
		"passed-by-a-caller", noted, isPassedByCaller,
		"Where a parameter declares no type, it is the caller that is at fault, if the steps ever see the value.",
		"EpochTimeToDayNumber, in Temporal",
	},
	{
		"held-in-a-field", watched, isHeld,
		"What a field or a List holds at some moment usually follows from rules that its declared type does not show.",
		"Evaluation of ClassElementName : PrivateIdentifier, step 3",
	},
	{
		"held-by-assumption", noted, isHeldByAssumption,
		"A bad case that only an assumed type of a field allows has nothing of the document behind it, whatever the base proved.",
		"Atomics.notify step 8",
	},
	{
		"settled-by-state", propped, isSettledByState,
		"A test of one field of a Record may well settle what another holds.",
		"InitializeReferencedBinding step 4",
	},
	{
		"computed-number", watched, isComputedNumber,
		"The size of a computed Number follows from more than the ranges of its operands.",
		"EnqueueAtomicsWaitAsyncTimeoutJob step 4",
	},
	{
		"result-of-a-node", watched, isAnyResultOfNode,
		"Which production a node has, and so what an operation gives for it, is often settled by a test on another.",
		"Evaluation of an assignment, step 1.e.ii, in the 2018 edition",
	},
	{
		"result-of-a-token", watched, isMarkerFromToken,
		"An early error rejects the tokens for which an operation gives no value, wherever one is needed.",
		"Evaluation of SubstitutionTemplate, step 6",
	},
	{
		"initial-value", watched, isInitialValue,
		"A loop is meant to replace the value that an alias has before it.",
		"BasicFormatMatcher step 11, in ECMA-402",
	},
	{
		"validated", watched, isValidated,
		"A call that is made only to check a value may rule out an enum in words that give no guard.",
		"Temporal.PlainTime.prototype.round step 11",
	},
	{
		"ruled-out-by-arguments", noted, isRuledOutByArguments,
		"A callee may give some constant only for other arguments: those that select another List, or fail a test that the caller has made.",
		"CreateDateTimeFormat step 46.n, in Temporal",
	},
	{
		"any-value-from-a-call", watched, isAnyValueFromCall,
		"An author who writes ! may know more of a result than “an ECMAScript language value”.",
		"%TypedArray%.prototype.join step 8.c.i",
	},
	{
		"list-of-any-values", watched, isListOfAnyValues,
		"What a call puts in a List of language values often depends on its arguments.",
		"EvaluateCall step 7, in the 2021 edition",
	},
	{
		"slot-added-by-proposal", watched, extendsLibraryKind,
		"A proposal may add a slot to objects that its library defines, without listing their slots again.",
		"HostEnqueueFinalizationRegistryCleanupJob step 1, in the proposal for AsyncContext",
	},
	{
		"slot-of-new-object", noted, setsSlotRelays,
		"Which slots a new object has often depends on what its maker was passed.",
		"CreateIteratorFromClosure step 5",
	},
	{
		"optional-by-state", noted, isOptionalByState,
		"Which optional fields a Record has often follows from a test of another.",
		"PrivateGet step 3.a",
	},
	{
		"slot-not-yet-set", noted, assertsSlotUndefined,
		"The slots of a new object are *undefined* until they are set, whatever their types.",
		"AllocateTypedArray step 3",
	},
	{
		"node-chosen-by-test", noted, isUnderTest,
		"An operation that has no case for a nonterminal may be applied under a test that picks out a node within it.",
		"Evaluation of AtomEscape :: DecimalEscape, in the 2021 edition",
	},
	{
		"covered-nonterminal", noted, testsForCovered,
		"A node is said to be of a nonterminal that no production leads to if it covers one.",
		"“If |LeftHandSideExpression| is a |ParenthesizedExpression|”, in a branch of ECMA-262",
	},
	{
		"other-abrupt-completions", noted, isOtherAbruptCompletion,
		"Which abrupt completions evaluating a node can give is seldom stated.",
		"EvaluateBody of Initializer, step 3.a",
	},
	{
		"cases-cover-all", noted, endsAfterCases,
		"Tests of one value that end an algorithm are usually meant to cover every case.",
		"Evaluation of Literal : BooleanLiteral",
	},
	{
		"search-succeeds", noted, endsAfterSearch,
		"A search that ends an algorithm is usually sure to succeed.",
		"LargerOfTwoTemporalUnits, in Temporal",
	},
	{
		"prose-goes-on", watched, endsBeforeProse,
		"The steps of a built-in function may be only those that come before its prose.",
		"String.prototype.localeCompare step 4",
	},
	{
		"old-edition-ends", noted, endsInOldEdition,
		"Editions with implicit completions let steps end with no Return.",
		"%TypedArray%.prototype.sort step 4, in the 2021 edition",
	},
	{
		"implicit-completion-dropped", noted, dropsImplicitCompletion,
		"Where nothing declares that a result is a Completion Record, steps drop it freely.",
		"[[Call]] of an ECMAScript function object, step 6, in the 2021 edition",
	},
	{
		"parameter-declared-anew", noted, redeclaresParameter,
		"ECMA-402, and the proposals that follow it, declare a parameter anew by custom.",
		"Intl.supportedValuesOf step 1",
	},
	{
		"restated-step", watched, isRestated,
		"A step that a proposal copies from its library, as that once stood, is not the author’s to mend.",
		"PartitionDateTimeRangePattern step 27.a, in Temporal",
	},
	{
		"shorthand-unwraps", noted, isUnwrapOfShorthand,
		"The author cannot change the ? in a shorthand.",
		"AsyncFromSyncIteratorContinuation step 3",
	},
	{
		"shorthand-returns", noted, isUnprovedResultOfShorthand,
		"What a shorthand returns is not the author’s to prove.",
		"EvaluateImportCall step 9",
	},
}
