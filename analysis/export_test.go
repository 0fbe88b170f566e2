package analysis

import "github.com/stepcheck/stepcheck/analysis/internal/causes"

// ReportByAlgorithm is Report without the causes that span algorithms, so that the fixture of a rule may repeat a mistake.
func (r *Result) ReportByAlgorithm() *Report {
	report, v := r.Report(), r.version()
	f := folding{sites: v.Sites, list: findings(v, v.Sites)}
	steps := f.steps()
	var found []causes.Cause
	for _, cluster := range causes.Clusters(steps) {
		found = append(found, causes.Cause{Clusters: []causes.Cluster{cluster}, Severity: steps[cluster[0]].Severity})
	}
	report.Findings = f.findings(v, found)
	return report
}
