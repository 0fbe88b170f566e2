package compile

// patternRules are the phrases about the characters and CharSets of regular expressions.
func patternRules() []rule {
	return []rule{
		gives(unknown, "the character < matched|represented by $atom | whose character value is $expr:math >"),
		gives(unknown, "the [ single|one ] character [ in [ CharSet ] ] $atom [ $token ]").unlikely(),
		gives(charSet, "the empty CharSet"),
		gives(charSet, "the|a [ one-element|ten-element ] CharSet containing < $expr | the characters $series | the one string $atom | $characters >"),
		gives(charSet, "the CharSet returned by $production"),
		gives(charSet, "the union|intersection of [ CharSets ] $series:collection"),
		groups("characters", "all|every < [ Unicode ] code points | characters|character | CharSetElements | code point|unit values > [ $characteristic ]"),
		groups("characteristic", "whose character database definition includes the property < $atom | $title > with value < $atom | $title >"),
		groups("characteristic", "corresponding to a code point on the right-hand side of the $symbols production|productions"),
		groups("characteristic", "with a character value in the inclusive interval from $expr to $expr"),
		groups("characteristic", "in $atom"),
		groups("characteristic", "of $atom which are not also CharSetElements of $atom"),
		gives(charSet, "the CharSet containing the CharSetElements $characteristic"),
		gives(charSet, "the CharSet containing all|every $selected"),
		means("selected", "$range:range", (*compiler).selection),
		means("selected", "$anonymous:range", (*compiler).selection),
		performs("remove from $atom:collection $characters"),
		gives(str, "the ASCII word characters"),
		gives(unknown, "the|an empty sequence of characters"),
		holds(nil, "consists of a single character [ ( including if $cond ) ]"),
		gives(unknown, "the sequence of characters that is $atom"),
	}
}
