package bot

import (
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func TestAPublicRepositoryReadsOnlyPublicLibraries(t *testing.T) {
	base := configured(proposal(measures, measures), "libraries: [standards/secret]")
	head := proposal(measures, `Return Measure(*"wide"*).`)
	w := started(t, base)
	w.gh.NewRepo("standards/secret", library("_classified_: an integer")).MakePrivate()
	pull := w.open(head) // which also puts the library in the cache
	w.concludes(pull.Head(), "failure")
	w.says(w.comments(pull, 1)[0].Body, "classified")

	w.repo = w.gh.NewRepo("standards/gadgets", base)
	for _, privateMode := range []bool{false, true} {
		w.limit(func(l *limits) { l.PrivateMode = privateMode })
		pull = w.open(head)
		for _, commit := range []string{pull.Head(), pull.Enqueue()} {
			run := w.concludes(commit, "neutral")
			w.says(run.Summary, "only on public ones")
			w.omits(run.Summary, "classified")
		}
		w.count("reviews", len(pull.Reviews()), 0)
	}

	// Where nothing can be read without a token, a public library is read with one.
	w.gh.NewRepo("standards/open", library("_size_: an integer"))
	w.repo.Commit("main", configured(files{}, "libraries: [standards/open]"))
	w.concludes(w.open(head).Head(), "failure")
}

func TestStalledPullRequestsStarveNobody(t *testing.T) {
	onBothDatabases(t, clean, func(w *world) {
		w.pace.watch = 20 * time.Millisecond
		w.start()
		w.stall("POST /standards/widgets.git/git-upload-pack")
		for range workers + 1 {
			w.open(broken)
		}
		w.eventually("eight have stalled", func() bool { return w.requests("GET /widgets.git/info/refs") >= 8 })
		polls := w.requests("GET /widgets/pulls/")

		for _, name := range []string{"standards/gadgets", "strangers/gadgets"} {
			pull := w.gh.NewRepo(name, clean).OpenPull(broken, githubtest.PullOptions{})
			w.eventually(name+" was reviewed", func() bool { return len(pull.Comments()) == 1 })
		}
		time.Sleep(10 * w.pace.watch)
		w.count("requests made while stalled", w.requests("GET /widgets/pulls/")-polls, 0)
	})
}
