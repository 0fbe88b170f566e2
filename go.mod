module github.com/stepcheck/stepcheck

go 1.26
