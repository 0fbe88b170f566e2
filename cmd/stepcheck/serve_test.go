package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestServe(t *testing.T) {
	gh, repo, pull := samplePull(t)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "key.pem"), gh.PrivateKey, 0o600); err != nil {
		t.Fatal(err)
	}
	for name, value := range map[string]string{
		"APP_ID": fmt.Sprint(gh.AppID), "PRIVATE_KEY_FILE": filepath.Join(dir, "key.pem"), "WEBHOOK_SECRET": "",
		"LISTEN": "127.0.0.1:0", "DATA_DIR": dir, "DATABASE_URL": "", "OWNERS": "",
	} {
		t.Setenv("STEPCHECK_"+name, value)
	}
	expect(t, 2, "STEPCHECK_WEBHOOK_SECRET is not set", "serve")
	t.Setenv("STEPCHECK_WEBHOOK_SECRET", gh.WebhookSecret)

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	log, logWriter := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer logWriter.Close()
		status <- run(ctx, []string{"serve"}, io.Discard, logWriter)
	}()
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var record struct{ Msg, Address string }
		if err := json.Unmarshal(lines.Bytes(), &record); err != nil {
			t.Errorf("not a record: %s", lines.Text())
		}
		switch record.Msg {
		case "listening":
			expect(t, 2, "another server is using", "serve")
			gh.SetWebhook("http://" + record.Address + "/webhook")
			go pull.MarkReady()
		case "check run finished":
			stop()
		}
	}
	if got, runs := <-status, repo.CheckRuns(""); got != 0 || len(runs) == 0 || runs[0].Conclusion != "failure" {
		t.Errorf("status %d, check runs %+v", got, runs)
	}
}
