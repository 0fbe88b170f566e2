package compile

// intlRules are the idioms of ECMA-402 and Temporal.
func intlRules() []rule {
	return []rule{}
}
