package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// debuggerState runs the debugger until it has answered one request for its state, and returns the answer.
func debuggerState(t *testing.T, args ...string) string {
	t.Helper()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	stdout, pipe := io.Pipe()
	var stderr strings.Builder
	status := make(chan int)
	go func() {
		code := run(ctx, append([]string{"debug"}, args...), pipe, &stderr)
		pipe.Close()
		status <- code
	}()
	address, _ := bufio.NewReader(stdout).ReadString('\n')
	if !regexp.MustCompile(`^http://(127\.0\.0\.1|localhost):\d+/\w{26}/\n$`).MatchString(address) {
		interrupt()
		t.Fatalf("it prints %q and ends with %d: %s", address, <-status, &stderr)
	}
	req, _ := http.NewRequestWithContext(ctx, http.MethodPost, strings.TrimSpace(address)+"state", strings.NewReader("{}"))
	resp, err := new(http.Transport).RoundTrip(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	state, _ := io.ReadAll(resp.Body)
	if interrupt(); <-status != 0 {
		t.Errorf("an interrupt is an error: %s", &stderr)
	}
	return string(state)
}

func TestDebug(t *testing.T) {
	t.Chdir(t.TempDir())
	_, text := unprovedAssertion(t)
	writeFiles(t, map[string]string{"new/spec.html": text, "a.js": `Text.repeat("a", 1);`})
	before, _, _ := strings.Cut(text, "1. Assert: the length")
	place := "new/spec.html:" + strconv.Itoa(1+strings.Count(before, "\n"))
	const atAssertion = `"name":"Text.repeat","number":"4"`
	for _, c := range []struct{ args, want []string }{
		{[]string{"a.js", "--listen=localhost:0"}, []string{`"name":"a.js"`, `"kind":"step"`}},
		{[]string{"a.js", "--at", place}, []string{atAssertion, `"kind":"step"`}},
		{[]string{"--witness", place + ":12", "--witness-seconds=300"}, []string{atAssertion, `"name":"witness.js"`, `"kind":"fault"`}},
	} {
		state := debuggerState(t, append(c.args, "--spec=new")...)
		for _, want := range c.want {
			if !strings.Contains(state, want) {
				t.Errorf("%s: there is no %s in %s", c.args, want, state)
			}
		}
	}
}
