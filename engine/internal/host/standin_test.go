package host

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func TestTheManualGivesTheReasonForEachStandIn(t *testing.T) {
	const most = 70
	manual, err := os.ReadFile("../../../docs/engine.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(manual), "| Algorithm | Why |")
	section, _, _ = strings.Cut(section, "\n\n")
	var listed, defined []string
	for _, row := range regexp.MustCompile(`(?m)^\| (.*?) \| .`).FindAllStringSubmatch(section, -1) {
		listed = append(listed, strings.Split(row[1], ", ")...)
	}
	for _, s := range StandIns() {
		defined = append(defined, s.Name)
	}
	slices.Sort(listed)
	slices.Sort(defined)
	if diff := cmp.Diff(listed, defined); diff != "" || len(defined) > most {
		t.Errorf("there are %d (-listed +defined):\n%s", len(defined), diff)
	}
}

func TestTheHostHasEveryOperationThatTheMachineLacks(t *testing.T) {
	provided := new(Host).operations()
	maps.Copy(provided, new(Host).formulas())
	for _, code := range ir.Opcodes {
		if !interp.Runs(code) && provided[code] == nil {
			t.Errorf("nothing carries out %s", code)
		}
	}
}
