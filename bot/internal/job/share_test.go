package job

import (
	"fmt"
	"testing"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

func TestWorkersAreShared(t *testing.T) {
	var (
		s      share
		leaves []func()
	)
	fill := func(installation int64, repositories ...int64) (n int) {
		for _, repo := range repositories {
			for {
				leave, ok := s.enter(task.Task{Installation: installation, RepoID: repo}, 24)
				if !ok {
					break
				}
				leaves, n = append(leaves, leave), n+1
			}
		}
		return n
	}
	for range 2 {
		got := fmt.Sprint(fill(1, 10), fill(1, 11, 12, 13, 14, 15, 16), fill(2, 20), fill(3, 30), fill(4, 40), fill(5, 50))
		if want := "8 4 4 3 2 1"; got != want {
			t.Errorf("they took %s workers, want %s", got, want)
		}
		for _, leave := range leaves {
			leave()
		}
		leaves = nil
	}
}
