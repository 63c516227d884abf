- id: sdd-coverage
  name: requirements coverage
  description: Applies the gates of sdd-coverage. Builds it with Rust the first time.
  entry: sdd-coverage scan
  args: [--deny, orphans]
  language: rust
  pass_filenames: false
  always_run: true
- id: sdd-coverage-system
  name: requirements coverage
  description: The same, with the sdd-coverage that is on the path.
  entry: sdd-coverage scan
  args: [--deny, orphans]
  language: system
  pass_filenames: false
  always_run: true
