package ir

// Opcodes lists every Opcode.
var Opcodes = []Opcode{
	OpDo, OpAssign, OpWhich, OpChoose, OpLength, OpAt, OpSlice, OpRepeat, OpElements, OpIndexedFrom, OpIntegers, OpContains,
	OpIndexOf, OpCount, OpHasDuplicates, OpSorted, OpRemove, OpRemoveAt, OpReverse, OpStore, OpFill, OpSortWith, OpConcat, OpJoin,
	OpReplaceAll, OpTrimStart, OpTrimEnd, OpCompareText, OpCodeUnit, OpCodePoint, OpNumericValue, OpCodePoints, OpLowerCase,
	OpUpperCase, OpASCIILower, OpASCIIUpper, OpFoldCase, OpNormalize, OpEncodeUTF8, OpDecodeUTF8, OpEncodeBase64, OpDecodeBase64,
	OpCharSet, OpCharRange, OpUnion, OpIntersection, OpDifference, OpStringsOf, OpMatchedBy, OpUnicodeSet, OpUnicodeValue, OpFoldable,
	OpCaseVariants, OpBitAnd, OpBitOr, OpBitXor, OpShiftLeft, OpShiftRight, OpSigned, OpBitLength, OpDigits, OpParseDigits,
	OpIndexValue, OpApproximate, OpRoundToFloat, OpFloatBytes, OpFloatFromBytes, OpIntegerBytes, OpIntegerFromBytes, OpShortestDigits,
	OpDecimalExponent, OpEntry, OpPutEntry, OpDeleteEntry, OpKeys, OpFieldNames, OpDeleteField, OpTypeOf, OpNewSymbol, OpNewError,
	OpNewBlock, OpCanAllocate, OpIntrinsic, OpMethodIsFrom, OpIsOrdinary, OpStepsIn, OpParameterCountIn, OpNewBuiltin, OpRunBuiltin,
	OpOrigin, OpPlaceholder, OpArguments, OpRunningContext, OpContextStack, OpPushContext, OpRemoveContext, OpSetEvaluation, OpResume,
	OpReceived, OpTailCall, OpSourceText, OpChildren, OpAncestors, OpDescendants, OpOutermost, OpIsInstance, OpIsNonterminal,
	OpPrecedes, OpCovered, OpParameter, OpIsStrict, OpUsesStrict, OpNewNode, OpLongestPrefix, OpParsedFor, OpOverride, OpCouldBeVar,
	OpHostSupports, OpCreateIntrinsics, OpHostGlobals, OpDefineFrom, OpAgent, OpAgentList, OpWaiterList, OpNow, OpEpochDays,
	OpParseDate, OpFormatDate, OpIsJSON, OpGoal, OpPart, OpBreaksRules,
}
