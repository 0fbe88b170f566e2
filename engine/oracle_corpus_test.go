package engine_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var oracleTests = flag.Int("oracle-tests", 150, "how many tests of Test262 the oracle runs")

func TestCorpusValuesLieWithinTheirInferredTypes(t *testing.T) {
	const stepsPerTest, fewestExpressions = 1_000_000, 5000
	suite := corpusPath(t, "test262")
	list, err := os.ReadFile(filepath.Join(suite, "applicable.txt"))
	if err != nil {
		t.Fatal(err)
	}
	tests := strings.Fields(string(list))
	rand.New(rand.NewPCG(262, 2)).Shuffle(len(tests), func(i, j int) { tests[i], tests[j] = tests[j], tests[i] })
	disagreements, tried := consult(t, ecma262(t), os.DirFS(suite), tests[:min(*oracleTests, len(tests))], stepsPerTest)
	if tried < fewestExpressions {
		t.Errorf("only %d expressions were tested", tried)
	}
	for _, known := range slices.Concat(faultsOfTheText, unsoundnesses) {
		before := len(disagreements)
		disagreements = slices.DeleteFunc(disagreements, regexp.MustCompile(known.pattern).MatchString)
		t.Logf("%d: %s", before-len(disagreements), known.reason)
	}
	for _, d := range disagreements {
		t.Error(d)
	}
}
