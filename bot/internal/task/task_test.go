package task

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// testdata/v1.jsonl is what queues hold. Its lines must never change.
func TestVersion1(t *testing.T) {
	data, err := os.ReadFile("testdata/v1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(string(data))
	for i, want := range []Task{
		{ID: "a.7", Delivery: "a", Action: CheckPull, Pull: 7, Head: "h", Before: "b", Commanded: true},
		{ID: "b", Delivery: "b", Action: CheckMergeGroup, Pull: 7, Head: "h", Base: "p", BaseBranch: "main"},
		{ID: "c", Delivery: "c", Action: CheckCommit, Head: "h"},
		{ID: "d", Delivery: "d", Action: RunCommand, Pull: 7, Command: &Command{"dismiss", "why", "editor", 9, 8}},
	} {
		want.Installation, want.RepoID, want.Owner, want.Repo = 1, 2, "o", "r"
		var got Task
		if err := json.Unmarshal([]byte(lines[i]), &got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
		if written, err := json.Marshal(want); err != nil || string(written) != lines[i] {
			t.Errorf("wrote %s, %v; want %s", written, err, lines[i])
		}
	}
	if kind := (Task{}).Kind(); kind != "stepcheck_task_v1" {
		t.Errorf("the kind is %s", kind)
	}
}

func TestEvent(t *testing.T) {
	const stored = `{"action":"edited","base":"main","draft":true,"updated":"2026-01-02T03:04:05Z"}`
	want := &Event{"edited", "main", true, time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)}
	var got Task
	if err := json.Unmarshal([]byte(`{"event":`+stored+`}`), &got); err != nil || !cmp.Equal(got.Event, want) {
		t.Errorf("read %+v, %v", got.Event, err)
	}
}

// The lines of testdata/suite-v1.jsonl must never change either.
func TestSuiteVersion1(t *testing.T) {
	data, err := os.ReadFile("testdata/suite-v1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(string(data))
	check := Task{ID: "a", Delivery: "a", Action: CheckPull, Installation: 1, RepoID: 2, Owner: "o", Repo: "r", Pull: 7, Head: "h"}
	if written, err := json.Marshal(SuiteTask(check.LeadSuite(9).Part(RunShare, 3))); err != nil || string(written) != lines[0] {
		t.Errorf("wrote %s, %v", written, err)
	}
	if written, err := json.Marshal(SuiteTask(check.SeekWitnesses())); err != nil || string(written) != lines[2] {
		t.Errorf("wrote %s, %v", written, err)
	}
	var output Output
	if err := json.Unmarshal([]byte(lines[1]), &output); err != nil {
		t.Fatal(err)
	}
	if written, err := json.Marshal(output); err != nil || string(written) != lines[1] {
		t.Errorf("wrote %s, %v", written, err)
	}
}
