package compile

import "strings"

// environmentRules are the phrases about the bindings of Environment Records. For a run, a binding is
// a Record with the fields that newBinding gives it.
func environmentRules() []rule {
	const (
		binding = "a|an [ uninitialized #uninitialized | initialized #initialized | mutable #mutable | immutable #immutable | strict #strict |" +
			" direct #direct | indirect #indirect ] [ indirect #indirect ] binding "
		newBinding = `newRecord("", "Value", undefined, "Initialized", when(initialized, true, false), "Mutable", when(mutable, true, false),` +
			` "Strict", when(strict, true, false), "Deletable", false,` +
			` "Module", when(module, module, undefined), "Name", when(name, name, undefined))`
		itIs = "record that < it | the [ newly created ] binding [ for $atom:string in $atom:record ] > "
		it   = "when(record, entry(record, string), theEntry)"
	)
	fits := func(x string) string {
		return strings.ReplaceAll("when(uninitialized, !X.Initialized) && when(initialized, X.Initialized) && when(mutable, X.Mutable) &&"+
			" when(immutable, !X.Mutable) && when(strict, X.Strict) && when(direct, is(X.Module, undefined)) &&"+
			" when(indirect, !is(X.Module, undefined))", "X", x)
	}
	return []rule{
		holds(record, "< has | must have | will have | does not [ already ] have #not > "+binding+
			"for [ the name that is the value of ] $atom:string", "!is(entry(subject, string), undefined) && "+fits("theEntry")),
		gives(unknown, "the binding for $atom:string [ in $atom:record ]", "entry(when(record, record, receiver), string)"),
		isSo(nil, binding, fits("subject")+" && true"),
		holds(nil, "has [ not yet #not ] been initialized", "subject.Initialized"),
		holds(nil, "cannot be deleted #not", "subject.Deletable"),
		gives(languageValue, "the value currently bound to $atom:string in $atom:record", "entry(record, string).Value"),
		performs("create a|an [ uninitialized|immutable|direct | initialized #initialized | mutable #mutable | strict #strict ] [ indirect ]"+
			" binding"+
			" in $atom:record for $atom:string [ that references $atom:module and $atom:name as its target binding ]",
			"putEntry(record, string, "+newBinding+")"),
		performs(itIs+"< is uninitialized #un | is initialized | has been initialized >", "assign("+it+".Initialized, when(un, false, true))"),
		performs(itIs+"is a strict binding", "assign("+it+".Strict, true)"),
		performs(itIs+"may be deleted by a subsequent DeleteBinding call", "assign("+it+".Deletable, true)"),
		performs("< set the bound value for $atom:string in $atom:record | change its bound value > to $expr:value",
			"assign("+it+".Value, value)"),
		performs("remove the binding for $atom:string from $atom:record", "deleteEntry(record, string)"),
	}
}
