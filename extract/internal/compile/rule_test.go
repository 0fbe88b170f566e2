package compile

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/internal/ir"
)

func TestNamesAreCheckedWhenTheGrammarIsBuilt(t *testing.T) {
	takesList := func(*compiler, *node, struct{ List *node }) ir.Expr { return nil }
	for fault, r := range map[string]rule{
		"":                             gives(count, "the size of $alias:list", "length(list)"),
		`makes no use of "lsit"`:       means(atom, "the size of $alias:lsit", takesList),
		`has a part "list"`:            means(atom, "the size of $alias", takesList),
		"a mark on the other":          means(atom, "the size of $alias #list", takesList),
		`there is no role "lsit"`:      gives(count, "the size of $alias:x/lsit", "length(x)"),
		"the pattern has no part lsit": gives(count, "the size of $alias:list", "length(lsit)"),
		"there is no function lenght":  gives(count, "the size of $alias:list", "lenght(list)"),
		`makes no use of "last"`:       gives(count, "the < first | last #last > of $alias:list", "at(list, 0)"),
		"it has neither a meaning":     gives(count, "the size of $alias:list", ""),
	} {
		_, err := newRuleSet([]rule{r})
		if fault == "" && err != nil || fault != "" && (err == nil || !strings.Contains(err.Error(), fault)) {
			t.Errorf("%s: got %v, want %q", r.Pattern, err, fault)
		}
	}
}

func TestEquationsAndRefinementsAreWellFormed(t *testing.T) {
	if len(solvers()) != len(equations) || len(refinementFormulas()) != len(refinements) {
		t.Error("some have no formula")
	}
}
