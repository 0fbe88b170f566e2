package bot

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func TestRunCommand(t *testing.T) {
	w := started(t, clean)
	w.repo.SetRole("maintainer", "maintain")
	w.repo.SetRole("owner", "admin")
	pull := w.open(broken)
	w.settle()
	for _, login := range []string{"editor", "maintainer", "owner"} {
		pull.Say(login, "The base has moved.\r\n/stepcheck\r\n")
	}
	pull.Reply(w.comments(pull, 1)[0].ID, "editor", "/stepcheck")
	w.concludes(pull.Head(), "failure")
	w.count("check runs", len(w.repo.CheckRuns("")), 5)
	for _, comment := range append(pull.Discussion(), pull.Comments()[1]) {
		if !slices.Equal(comment.Reactions, []string{githubtest.BotLogin + ":eyes"}) {
			t.Errorf("no receipt: %+v", comment)
		}
	}
	w.comments(pull, 1)

	pull.Close()
	pull.Say("editor", "/stepcheck")
	w.settle()
	w.says(pull.Discussion()[4].Body, "closed")
}

func TestHelpCommand(t *testing.T) {
	w := started(t, clean)
	pull := w.open(files{"README.md": "Words.\n"})
	w.fail("POST /issues/1/comments", 1, fault{LoseReply: true})
	for i, text := range []string{"/stepcheck help", "/stepcheck @everyone"} {
		pull.Say("editor", text)
		w.settle()
		w.count("comments", len(pull.Discussion()), 2*i+2)
		answer := pull.Discussion()[2*i+1].Body
		w.says(answer, "`/stepcheck dismiss REASON`", "`/stepcheck help`")
		w.omits(answer, "everyone")
	}
	w.count("check runs", len(w.repo.CheckRuns("")), 1)
}

func TestCommandsThatStartNothing(t *testing.T) {
	w := started(t, clean)
	w.repo.SetRole("triager", "triage")
	w.repo.SetRole("reader", "read")
	w.repo.SetRole("helper[bot]", "admin")
	pull := w.open(broken)
	w.settle()
	finding := w.comments(pull, 1)[0]
	for _, login := range []string{"stranger", "reader", "triager", "helper[bot]"} {
		pull.Say(login, "/stepcheck")
		pull.Say(login, "/stepcheck help")
		pull.Reply(finding.ID, login, "/stepcheck dismiss I say so.")
	}
	for _, text := range []string{"> /stepcheck", "```\n/stepcheck\n```", "`/stepcheck`", "    /stepcheck", "Try /stepcheck"} {
		pull.Say("editor", text)
	}
	w.repo.SayOnIssue(pull.Number, "editor", "/stepcheck")
	w.settle()

	w.count("check runs", len(w.repo.CheckRuns("")), 1)
	w.count("reactions", w.requests("POST /reactions"), 0)
	w.count("answers", w.requests("POST /comments"), 0)
	if w.comments(pull, 1)[0].Body != finding.Body {
		t.Error("the finding's comment has changed")
	}
}

func TestDismiss(t *testing.T) {
	w := started(t, clean)
	both := spec(faulty("Alpha"), faulty("Beta"))
	pull := w.open(both)
	w.settle()
	comments := w.comments(pull, 2)

	w.fail("POST /reactions", 3, fault{Status: http.StatusBadGateway}) // so the task runs twice
	pull.Reply(comments[0].ID, "editor", "/stepcheck dismiss The host defines it, says @someone <b>.")
	w.says(w.concludes(pull.Head(), "failure").Title, "1 new error, 1 dismissed")
	dismissed := w.comments(pull, 2)[0].Body
	w.says(dismissed, "**Dismissed** by editor: The host defines it")
	w.omits(dismissed, "@someone", "<b>")
	w.count("receipts", len(pull.Comments()[2].Reactions), 1)

	pull.Say("editor", "/stepcheck dismiss "+fingerprintIn(comments[1].Body)+" The same goes for this.")
	w.says(w.concludes(pull.Head(), "success").Summary, "### Dismissed", "lostAlpha", "lostBeta")
	pull.Push(spec(sound("First"), faulty("Alpha"), faulty("Beta")))
	w.count("annotations", len(w.concludes(pull.Head(), "success").Annotations), 0)
	w.comments(pull, 2)
	w.count("dismissals", int(w.metric(`stepcheck_dismissals_total{rule="unknown-variable"}`)), 2)

	// It holds for that pull request alone.
	w.concludes(w.open(both).Head(), "failure")
}

func TestDismissThatCannotBeObeyed(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	w.settle()
	finding := w.comments(pull, 1)[0]
	pull.Reply(finding.ID, "editor", "/stepcheck dismiss")
	w.settle()
	w.says(w.comments(pull, 2)[1].Body, "Give a reason")
	w.count("requests for a reply", w.requests("POST /replies"), 1)

	copied := pull.SayOnLine(finding.Path, finding.Line, "stranger", finding.Body)
	pull.Reply(copied, "editor", "/stepcheck dismiss Not the bot's comment.")
	pull.Say("editor", "/stepcheck dismiss Not a reply.")
	w.settle()
	w.says(w.comments(pull, 3)[2].Body, "Nothing was dismissed")
	w.says(pull.Discussion()[1].Body, "Nothing was dismissed")
	w.count("check runs", len(w.repo.CheckRuns("")), 1)
}
