//go:build unix

package bot

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

// ecma262 returns the text of the entry file, without its imports, which hold no algorithm.
func ecma262(t testing.TB) string {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("set STEPCHECK_CORPUS to a directory with a clone named ecma262")
	}
	text, err := exec.Command("git", "-C", filepath.Join(corpus, "ecma262"), "show", "HEAD:spec.html").Output()
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`<emu-import[^>]*></emu-import>`).ReplaceAllString(string(text), "")
}

// plant makes a step of a clause's algorithm lose the ? of its first call, and
// returns its line.
func plant(text, clause string) (planted string, line int) {
	start := strings.Index(text, `id="`+clause+`"`)
	at := start + strings.Index(text[start:], " be ? ")
	return text[:at] + " be " + text[at+len(" be ? "):], strings.Count(text[:at], "\n") + 1
}

func TestPullRequestOnECMA262(t *testing.T) {
	fixed := ecma262(t)
	t.Parallel()
	mergeBase, _ := plant(fixed, "sec-tolength")
	head, line := plant(mergeBase, "sec-toindex")
	w := newWorld(t, files{"spec.html": mergeBase})
	pull := w.open(files{"spec.html": head})
	w.repo.Commit("main", files{"spec.html": fixed})
	w.start()
	w.eventually("the check ran", func() bool { return len(w.repo.CheckRuns("")) > 0 })

	w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
	comment := w.comments(pull, 1)[0]
	w.count("as the comment's line", comment.Line, line)
	w.says(comment.Body, "**unchecked-completion**", "ToIndex")
	w.omits(pull.Reviews()[0].Body, "stepcheck:v1")
}

// A bench pushes versions of ECMA-262, each with a new error, to a server in a
// process of its own.
type bench struct {
	*world
	text string
	pull *githubtest.Pull
	n    int
}

func newBench(b *testing.B) *bench {
	text := ecma262(b)
	w := newWorld(b, files{"spec.html": text})
	w.gh.SetLimits(func(l *githubtest.Limits) { l.PageSize = 100 })
	w.spawn("usual")
	return &bench{world: w, text: text, pull: w.open(nil)}
}

// push returns the time from the delivery to the finished check run.
func (b *bench) push(newBase bool) time.Duration {
	b.n++
	if newBase {
		b.text = strings.Replace(b.text, "<p>", fmt.Sprintf("<p>%d ", b.n), 1)
		b.repo.Commit("main", files{"spec.html": b.text})
	}
	head, _ := plant(b.text, []string{"sec-toindex", "sec-tolength"}[b.n%2])
	b.gh.SetWebhook("")
	b.pull.Rebase(files{"spec.html": head}) // the stand-in's own work is not timed
	b.gh.SetWebhook(b.url + "/webhook")
	deliveries := b.gh.Deliveries()
	start := time.Now()
	b.gh.Redeliver(deliveries[len(deliveries)-1].GUID)
	b.eventually("the check failed", func() bool {
		return slices.ContainsFunc(b.repo.CheckRuns(b.pull.Head()), func(run githubtest.CheckRun) bool {
			return strings.HasPrefix(run.Title, "1 new error")
		})
	})
	return time.Since(start)
}

func BenchmarkDeliveryToCheckRun(b *testing.B) {
	for _, base := range []string{"cached", "new"} {
		b.Run("base="+base, func(b *testing.B) {
			s := newBench(b)
			s.push(false)
			var times []time.Duration
			for b.Loop() {
				times = append(times, s.push(base == "new"))
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2].Seconds(), "median-s")
			b.ReportMetric(times[len(times)-1].Seconds(), "max-s")
		})
	}
}

// BenchmarkMemory reports the server's highest resident memory in each quarter
// of its jobs. Run it with -benchtime 200x. Every fifth job has a new base.
func BenchmarkMemory(b *testing.B) {
	s := newBench(b)
	var resident []float64
	for b.Loop() {
		s.push(s.n%5 == 4)
		resident = append(resident, s.metric("process_resident_memory_bytes")/1e6)
	}
	b.ReportMetric(0, "ns/op")
	quarter := 0
	for sizes := range slices.Chunk(resident, (len(resident)+3)/4) {
		quarter++
		b.ReportMetric(slices.Max(sizes), fmt.Sprintf("MB-quarter%d", quarter))
	}
}
