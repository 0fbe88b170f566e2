package ir

// An Opcode names a built-in operation. Each is documented as (operands) → result, with "?" after an
// operand that may be left out. Operands are evaluated first, from left to right, unless it says otherwise.
//
//   - An integer is a mathematical one, and a position counts from 0.
//   - A character is a code unit or a code point. Characters and mathematical values are the same
//     if their numeric values are, and a character may stand for its numeric value in arithmetic.
//   - A sequence is a List, a String or a Data Block. Source text, or any other sequence of code points, is a List of them.
//     Where a sequence is needed, a character is one of length 1.
//   - A text is a String, a character, or a List of texts. A String is the same as a character or a
//     List of characters that spells it, and so are two Lists of characters that spell the same. This holds for Is too.
//   - A collection is a sequence or a CharSet. In a CharSet, a sequence of one character is that character.
type Opcode string

// Control.
const (
	OpDo     Opcode = "do"     // (x...) → the last x; ~unused~ if there is none
	OpAssign Opcode = "assign" // (target, x) → x. The target is a Var, Field, ComputedField or Index, as in a Set.
	OpWhich  Opcode = "which"  // (condition...) → the position of the first that holds, or -1. The rest are not evaluated.
	OpChoose Opcode = "choose" // (position, x...) → the x at the position, which alone is evaluated. If there is none, the run is undecided.
)

// Sequences and collections. Those that give a sequence give a new one, of the kind of their first operand.
const (
	OpLength        Opcode = "length"        // (collection) → the number of its elements
	OpAt            Opcode = "at"            // (collection, position) → the element; a negative position counts from the end
	OpSlice         Opcode = "slice"         // (sequence, from, to?) → the elements from one position up to the other, or to the end
	OpRepeat        Opcode = "repeat"        // (List or String, n) → n copies, one after another
	OpElements      Opcode = "elements"      // (collection) → a List of its code units, bytes or other elements
	OpIndexedFrom   Opcode = "indexedFrom"   // (List, n) → the List, whose first element an Index now finds at n. A Copy keeps n.
	OpIntegers      Opcode = "integers"      // (low, high) → a List of the integers from low to high inclusive. As Range.Over it may be huge.
	OpContains      Opcode = "contains"      // (collection, x) → whether x is an element; or, if both are texts, a part
	OpIndexOf       Opcode = "indexOf"       // (sequence, x) → the first position at which OpContains finds x, or -1
	OpCount         Opcode = "count"         // (sequence, x) → how many of its elements are x
	OpHasDuplicates Opcode = "hasDuplicates" // (sequence) → whether two of its elements are the same
	// (List, keys) → its elements, stably, by a List of ascending keys: numbers, or Strings by code unit
	OpSorted Opcode = "sorted"

	// These change their first operand, and give ~unused~.

	OpRemove   Opcode = "remove"   // (List, x): removes each element that is x
	OpRemoveAt Opcode = "removeAt" // (List, position, n): removes n elements; a negative position counts from the end
	OpReverse  Opcode = "reverse"  // (List)
	OpStore    Opcode = "store"    // (List or Data Block, position, sequence): overwrites the elements from the position on
	OpFill     Opcode = "fill"     // (Data Block, byte)
	// (List, closure): sorts stably. The closure takes two elements, and gives a Number, perhaps in a normal
	// completion. The result is a Completion Record: the first abrupt one that the closure gives, or else a normal one.
	OpSortWith Opcode = "sortWith"
)

// Text.
const (
	OpConcat       Opcode = "concat"       // (text...) → a String. A code point is encoded in UTF-16, and an integer is a code unit.
	OpJoin         Opcode = "join"         // (List of Strings, separator text) → a String
	OpReplaceAll   Opcode = "replaceAll"   // (String, old text, new text) → a String
	OpTrimStart    Opcode = "trimStart"    // (String, CharSet) → the String without the leading code units that are in the set
	OpTrimEnd      Opcode = "trimEnd"      // (String, CharSet) → the same for trailing ones
	OpCompareText  Opcode = "compareText"  // (String, String) → -1, 0 or 1, by code unit
	OpCodeUnit     Opcode = "codeUnit"     // (integer or character) → the code unit of that numeric value
	OpCodePoint    Opcode = "codePoint"    // (integer or character) → the code point of that numeric value
	OpNumericValue Opcode = "numericValue" // (character, text of one character, or integer) → an integer
	OpCodePoints   Opcode = "codePoints"   // (String) → a List with a code point for each code unit; nothing is decoded
	OpLowerCase    Opcode = "lowerCase"    // (String or List of code points) → one of the same kind, by Unicode's Default Case Conversion
	OpUpperCase    Opcode = "upperCase"    // (String or List of code points) → likewise
	OpASCIILower   Opcode = "asciiLower"   // (String) → a String, with only A to Z changed
	OpASCIIUpper   Opcode = "asciiUpper"   // (String) → a String, with only a to z changed
	OpFoldCase     Opcode = "foldCase"     // (character) → its simple or common case folding, or else itself
	OpNormalize    Opcode = "normalize"    // (String, form String such as "NFC") → a String
	OpEncodeUTF8   Opcode = "encodeUTF8"   // (code point) → a List of bytes
	OpDecodeUTF8   Opcode = "decodeUTF8"   // (List of bytes) → the one code point that they validly encode, or *undefined*
	OpEncodeBase64 Opcode = "encodeBase64" // (List of bytes, URL alphabet Boolean, padded Boolean) → a List of code points
	OpDecodeBase64 Opcode = "decodeBase64" // (String of whole groups in the standard alphabet) → a List of bytes
)

// CharSets. An Insert adds an element to one. A Range goes through the single characters in ascending order, then the other elements.
const (
	OpCharSet      Opcode = "charSet"      // (List or String) → a new CharSet of its elements, each a character or a text
	OpCharRange    Opcode = "charRange"    // (low, high) → a new CharSet of the characters from low to high inclusive
	OpUnion        Opcode = "union"        // (CharSet...) → a new CharSet
	OpIntersection Opcode = "intersection" // (CharSet, CharSet) → a new CharSet
	OpDifference   Opcode = "difference"   // (CharSet, CharSet) → a new CharSet
	OpStringsOf    Opcode = "stringsOf"    // (CharSet) → a List of its elements that are not single characters, each a List, longest first
	OpMatchedBy    Opcode = "matchedBy"    // (lexical GrammarSymbol) → a new CharSet of the single characters that it matches
	OpUnicodeSet   Opcode = "unicodeSet"   // (property text, value text) → a new CharSet. A binary property has the value "True".
	OpUnicodeValue Opcode = "unicodeValue" // (property text, text) → the canonical name (a String) of that value or alias, or *undefined*
	OpFoldable     Opcode = "foldable"     // () → a new CharSet of the characters that OpFoldCase changes
	// (CharSet) → a new CharSet of its characters, and all that share a simple case folding or a single upper-case character with one of them
	OpCaseVariants Opcode = "caseVariants"
)

// Numbers. A bit string is the integer that it represents, and bytes are in little-endian order.
const (
	OpBitAnd           Opcode = "bitAnd"           // (integer, integer) → an integer, as in two's complement of any width
	OpBitOr            Opcode = "bitOr"            // (integer, integer) → likewise
	OpBitXor           Opcode = "bitXor"           // (integer, integer) → likewise
	OpShiftLeft        Opcode = "shiftLeft"        // (integer, n) → the integer × 2ⁿ
	OpShiftRight       Opcode = "shiftRight"       // (integer, n) → floor(the integer / 2ⁿ)
	OpSigned           Opcode = "signed"           // (integer, n) → what its low n bits represent in two's complement
	OpBitLength        Opcode = "bitLength"        // (non-negative integer) → the number of its binary digits; 0 for 0
	OpDigits           Opcode = "digits"           // (integer, radix) → a String in lower case, after "-" if it is negative
	OpParseDigits      Opcode = "parseDigits"      // (text of digits in either case, radix) → an integer
	OpIndexValue       Opcode = "indexValue"       // (x) → n if x is the String that OpDigits(n, 10) gives for some 0 ≤ n < 2⁵³; else -1
	OpApproximate      Opcode = "approximate"      // (x) → a Number near x. The arithmetic in x may be done in floating point.
	OpRoundToFloat     Opcode = "roundToFloat"     // (Number, 16, 32 or 64) → the nearest Number that so many bits hold, ties to even
	OpFloatBytes       Opcode = "floatBytes"       // (Number, 16, 32 or 64) → a List of the bytes of its IEEE 754 encoding, so rounded
	OpFloatFromBytes   Opcode = "floatFromBytes"   // (List of 2, 4 or 8 bytes) → a Number
	OpIntegerBytes     Opcode = "integerBytes"     // (integer, n) → a List of the low n bytes of its two's complement
	OpIntegerFromBytes Opcode = "integerFromBytes" // (List of bytes) → a non-negative integer
	// (positive finite Number x, radix) → « s, e », integers such that 𝔽(s × radixᵉ) is x; s has the fewest digits, and then is closest
	OpShortestDigits Opcode = "shortestDigits"
	// (positive mathematical value x) → the integer e such that 10ᵉ ≤ x < 10ᵉ⁺¹
	OpDecimalExponent Opcode = "decimalExponent"
)

// Records, objects and Environment Records. An object has an entry for each own property, and an Environment
// Record for each binding. An entry is a plain Record, whose fields the steps read and set in place.
const (
	OpEntry       Opcode = "entry"       // (holder, String or Symbol) → the entry, or *undefined*
	OpPutEntry    Opcode = "putEntry"    // (holder, key, Record): adds the entry last, or replaces it in its place
	OpDeleteEntry Opcode = "deleteEntry" // (holder, key)
	OpKeys        Opcode = "keys"        // (holder) → a new List of its keys, oldest first
	OpFieldNames  Opcode = "fieldNames"  // (Record) → a new List of the names of the fields that it has, as values of type FieldName
	OpDeleteField Opcode = "deleteField" // (Record, field name)
	OpTypeOf      Opcode = "typeOf"      // (language value) → the String "Undefined", "Null", "Boolean", "String", and so on
	OpNewSymbol   Opcode = "newSymbol"   // (String or *undefined*) → a Symbol with that [[Description]]
	OpNewError    Opcode = "newError"    // (String such as "TypeError") → an error object of the current realm
	OpNewBlock    Opcode = "newBlock"    // (size, shared Boolean) → a Data Block or Shared Data Block of zeroes
	OpCanAllocate Opcode = "canAllocate" // (size) → whether a block of that size can be made. If not, OpNewBlock gives an empty one.
	// (name String such as "%Array.prototype%" or "%Symbol.iterator%", holder?) → the intrinsic of the current
	// realm; or of the holder, which is a Realm Record or its Record of intrinsics
	OpIntrinsic Opcode = "intrinsic"
	// (object, method's field name, clause id String) → whether that internal method is the one that the clause defines
	OpMethodIsFrom Opcode = "methodIsFrom"
	OpIsOrdinary   Opcode = "isOrdinary" // (object) → whether no Install has replaced one of its ordinary essential internal methods
)

// Built-in functions.
const (
	OpStepsIn          Opcode = "stepsIn"          // (clause id String) → the built-in function's algorithm in that clause, as a behaviour
	OpParameterCountIn Opcode = "parameterCountIn" // (clause id String) → the number of that algorithm's required parameters
	// (closure or other behaviour, List of slot names) → an object with the slots, the ordinary internal methods, and
	// the [[Call]] of built-in functions
	OpNewBuiltin Opcode = "newBuiltin"
	// (built-in function, this value or ~uninitialized~, List of arguments, NewTarget) → the Completion Record of its behaviour
	OpRunBuiltin Opcode = "runBuiltin"
	OpOrigin     Opcode = "origin" // (closure) → the node of the syntax-directed operation that made it
	// () → the String that TypedArray or NativeError stands for in those steps: "Int8Array"
	OpPlaceholder Opcode = "placeholder"
	OpArguments   Opcode = "arguments" // () → a new List of all the arguments of the built-in function whose steps are running
)

// Execution contexts, which are Records with a field for each component. The one on top of the stack is the running one.
const (
	OpRunningContext Opcode = "runningContext" // () → the context on top
	OpContextStack   Opcode = "contextStack"   // () → a List of the contexts, the top one last. Nothing changes or keeps it.
	OpPushContext    Opcode = "pushContext"    // (context)
	OpRemoveContext  Opcode = "removeContext"  // (context)
	OpSetEvaluation  Opcode = "setEvaluation"  // (context, closure): the context is suspended, and resuming it will call the closure
	// (context, x?): if OpSetEvaluation or OpResume has left the context's evaluation suspended, continues that.
	// Otherwise it suspends the evaluation under way, and goes back to the one that last resumed it. Either way x is
	// passed along. It returns when control comes back, by another OpResume or because the closure has ended.
	OpResume   Opcode = "resume"
	OpReceived Opcode = "received" // () → what was passed when control last came back: an x, or the closure's result
	OpTailCall Opcode = "tailCall" // (): the running context is needed no more, and the call that follows is a tail call
)

// Parse Nodes. Each link of a chain production is a node, and so is each terminal.
const (
	OpSourceText  Opcode = "sourceText"  // (node) → a List of the code points that it matched
	OpChildren    Opcode = "children"    // (node) → a List of its children, terminals included
	OpAncestors   Opcode = "ancestors"   // (node) → a List of the nodes that contain it, its parent first
	OpDescendants Opcode = "descendants" // (node, GrammarSymbol...) → a List of the nodes within it of one of the symbols, in preorder
	OpOutermost   Opcode = "outermost"   // (node, GrammarSymbol...) → the same, without those that lie within another of them
	// (x, GrammarSymbol) → whether x is a node of the symbol itself, with no regard to chains; or is that symbol
	OpIsInstance    Opcode = "isInstance"
	OpIsNonterminal Opcode = "isNonterminal" // (node) → whether it is not a terminal
	OpPrecedes      Opcode = "precedes"      // (node, node) → whether the first starts before the second, in the same text
	// (node, GrammarSymbol) → its text parsed again as the symbol, always the same node; or *undefined*
	OpCovered    Opcode = "covered"
	OpParameter  Opcode = "parameter"  // (node, String such as "Yield") → whether that grammar parameter is set
	OpIsStrict   Opcode = "isStrict"   // (node) → whether its source text is strict mode code
	OpUsesStrict Opcode = "usesStrict" // (node) → whether its Directive Prologue has a Use Strict Directive
	OpNewNode    Opcode = "newNode"    // (GrammarSymbol with a form that has no nonterminal) → a node of that form
	// (text, lexical GrammarSymbol) → the longest prefix that it matches, of the same kind; or *undefined*
	OpLongestPrefix Opcode = "longestPrefix"
	// (node, name String such as "ParseJSON") → whether the steps of the algorithm of that name had its text parsed.
	// The name may also be "direct eval".
	OpParsedFor Opcode = "parsedFor"
	OpPart      Opcode = "part" // (node, GrammarSymbol) → the node of the symbol that is the fewest levels below it
	OpGoal      Opcode = "goal" // (node) → the GrammarSymbol as which its text was parsed
	// (GrammarSymbol with a form that has one nonterminal, node) → whether the node in that place would break the form's early error rules
	OpBreaksRules Opcode = "breaksRules"
	// (node, operation String such as "Evaluation", closure): from now on the closure is that operation's steps for the node
	OpOverride Opcode = "override"
	// (declaration node, name String, root) → whether a `var` of the name in its place would leave the root, which
	// is a node or a function object, without early errors
	OpCouldBeVar Opcode = "couldBeVar"
)

// The host, and what the specification leaves to other standards or states in prose.
const (
	// (id String of a normative optional clause or replaced step; "" for a web browser) → a Boolean
	OpHostSupports     Opcode = "hostSupports"
	OpCreateIntrinsics Opcode = "createIntrinsics" // (Record of intrinsics): fills it in, for the realm that has it
	OpHostGlobals      Opcode = "hostGlobals"      // (global object): adds the properties that the host defines
	OpDefineFrom       Opcode = "defineFrom"       // (object, clause id String): adds the properties that the subclauses define
	OpAgent            Opcode = "agent"            // () → the Agent Record of the surrounding agent
	OpAgentList        Opcode = "agentList"        // (name String) → the one List of that name that all realms share, at first empty
	OpWaiterList       Opcode = "waiterList"       // (Shared Data Block, position) → its one WaiterList Record
	OpNow              Opcode = "now"              // () → the integer number of nanoseconds since the epoch
	// (year, month from 0, day from 1) → the number of days from the epoch to that Gregorian date
	OpEpochDays  Opcode = "epochDays"
	OpParseDate  Opcode = "parseDate"  // (String) → the time value that Date.parse gives
	OpFormatDate Opcode = "formatDate" // (finite time value) → a String in the Date Time String Format, in UTC
	OpIsJSON     Opcode = "isJSON"     // (text) → whether it is a JSON text of ECMA-404
)
