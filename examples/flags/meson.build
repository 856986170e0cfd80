project('main', 'cpp')

# The shell splits the quoted line into words, so that a path may have spaces in it.
words = ['sh', '-c', 'line=$(cmk-eval find "$@") && eval "set -- $line" && for w; do printf "%s\\n" "$w"; done', '-']
fmt = declare_dependency(
  compile_args: run_command(words, 'fmt', '--cflags', check: true).stdout().strip().split('\n'),
  link_args: run_command(words, 'fmt', '--libs', check: true).stdout().strip().split('\n'),
)
executable('main', 'main.cpp', dependencies: fmt)
