package command

import (
	"regexp"
	"strconv"
	"strings"
)

var pullSyntax = regexp.MustCompile(`^(?:#?|([\w.-]+/[\w.-]+)#|https?://[^/\s]+/([\w.-]+/[\w.-]+)/pull/)([1-9]\d{0,8})(?:[/#?]\S*)?$`)

// SuitePull reads the argument of Test: nothing, which gives 0, or a pull
// request to the repository "owner/name", by its number or its address.
func SuitePull(argument, repository string) (pull int, ok bool) {
	if argument = strings.TrimSpace(argument); argument == "" {
		return 0, true
	}
	m := pullSyntax.FindStringSubmatch(argument)
	if m == nil {
		return 0, false
	}
	pull, _ = strconv.Atoi(m[3]) // matched as digits
	named := m[1] + m[2]
	return pull, named == "" || strings.EqualFold(named, repository)
}
