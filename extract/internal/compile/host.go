package compile

// hostRules are the phrases that leave something to the host or the implementation. Where
// the text allows a choice, the formula makes the simplest one.
func hostRules() []rule {
	const defined = "implementation-defined|host-defined"
	return []rule{
		givesNamed("Agent Record", "the < Agent Record of the surrounding agent | surrounding agent 's Agent Record >", "agent()"),
		gives(wholeNumber, "the time value $gloss identifying the current time", "F(floor(now() / 1000000))"),
		gives(integer, "the approximate current UTC date and time , in nanoseconds since the epoch", "now()"),
		tests("the host < is a web browser [ or otherwise supports $ref ] | supports $ref >", `hostSupports(when(ref, word(ref), ""))`),
		performs("perform < any [ necessary ] | an > "+defined+" < initialization of $atom | debugging action | steps for reporting the error >",
			noEffect),
		tests("the host requires use of < an exotic | a specific > object to serve as $atom 's global object", "false"),
		tests("the host requires that the $code:symbol binding in $atom 's global scope return an object other than the global object", "false"),
		gives(particular(object), "such an object created in a|an "+defined+" manner", notRun("the host makes no such object")),
		performs("create any "+defined+" global object properties on $atom:object", "hostGlobals(object)"),
		performs("report an error", noEffect),
		gives(particular(object), "an error", `newError("Error")`).unlikely(),
		tests("an implementation-defined debugging facility is available and enabled", "false"),
		tests("the implementation < only supports the UTC time zone | does not include local political rules for any time zones >", "true"),
		gives(str, "an implementation-defined string that is either $expr:first/text or $expr:text", "first"),
		gives(mathValue, "an implementation-defined non-negative mathematical value", "0"),
		gives(str, "an implementation-defined timezone name", `"UTC"`),
		gives(str, "the implementation-defined list-separator String [ value ] appropriate for the host environment 's current locale"+
			" [ $gloss ]", `","`),
		gives(str, "an implementation-defined String source code representation of $atom",
			`concat("function ", choice(has(atom, "InitialName") && is(typeOf(atom.InitialName), "String"), atom.InitialName, ""),`+
				` "() { [native code] }")`),
		performs("the representation must have the syntax of a $nonterminal:symbol", noEffect).with(spelledOut),
		performs("if the execution environment of the ECMAScript implementation supports signaling to the operating system or CPU"+
			" that the current executing code is in a spin-wait loop , send that signal", noEffect),
	}
}
