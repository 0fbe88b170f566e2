# The GitHub App's manifest. `stepcheck setup` adds your server's address, for
# the webhook and as the homepage, and registers it. Changing this file does not
# change an App that exists.
name: stepcheck
description: Reports the type errors that a pull request brings into the algorithms of an ECMAScript specification.
public: false

default_permissions:
  checks: write # the check run and its annotations
  contents: read # the two versions, and .github/stepcheck.yml
  issues: read # to hear /stepcheck commands
  merge_queues: read # to hear of merge groups
  metadata: read # to look up who may give commands
  pull_requests: write # reviews, replies and reactions

default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - pull_request_review_comment
