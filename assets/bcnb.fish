complete -c bcnb -s x -l calc -d 'Calculate all that follows, or else standard input' -r -f
complete -c bcnb -l export -d 'Write a notebook as md or html' -r -f -a "md\t''
html\t''"
complete -c bcnb -l set -d 'With --replay or --export, give NAME this value' -r
complete -c bcnb -l cell -d 'With --replay, print only this cell (or number)' -r
complete -c bcnb -l library -d 'Replay with this file in place of its copies' -r -F
complete -c bcnb -s e -l expression -d 'Run EXPR and leave' -r
complete -c bcnb -l dialect -d 'Be gnu (default), posix, howard, sbase or sco' -r -f -a "gnu\t''
posix\t''
howard\t''
sbase\t''
sco\t''"
complete -c bcnb -s f -l file -d 'Run FILE and leave; - is standard input, and then bcnb stays' -r -F
complete -c bcnb -s S -l scale -d 'Start with this scale' -r
complete -c bcnb -s I -l ibase -d 'Start with this input base' -r
complete -c bcnb -s O -l obase -d 'Start with this output base' -r
complete -c bcnb -s E -l seed -d 'Seed the random generator' -r
complete -c bcnb -s r -l redefine -d 'Let KEYWORD be used as a name' -r
complete -c bcnb -l generate -d 'Write the man page, or a shell\'s completions' -r -f -a "man\t''
bash\t''
zsh\t''
fish\t''"
complete -c bcnb -l plain -d 'Be bc: run the files, then standard input'
complete -c bcnb -l replay -d 'Run a notebook without a screen'
complete -c bcnb -l check -d 'Replay, and fail if the saved outputs differ'
complete -c bcnb -l update -d 'Replay, and save the new outputs'
complete -c bcnb -s l -l mathlib -d 'Load the math library, and set scale to 20'
complete -c bcnb -l exact -d 'Give the true digits of library functions'
complete -c bcnb -s h -l help -d 'Show the everyday flags'
complete -c bcnb -l help-all -d 'Show every flag'
complete -c bcnb -l no-code -d 'With --export, leave the code out'
complete -c bcnb -s q -l quiet -d 'Print no greeting at a terminal'
complete -c bcnb -s i -l interactive -d 'Act as at a terminal: go on after errors and interrupts'
complete -c bcnb -s s -l standard -d 'Refuse every extension to POSIX bc. In the sbase dialect, -s prints results only when asked'
complete -c bcnb -s w -l warn -d 'Warn of every extension to POSIX bc'
complete -c bcnb -l trace -d 'Write each assignment, call and return to standard error'
complete -c bcnb -l fail-fast -d 'Stop at the first error, with status 1 (math), 2 (syntax), 3 (runtime) or 4 (fatal)'
complete -c bcnb -l emit-dc -d 'Compile the program to one for GNU dc, and do not run it'
complete -c bcnb -s z -l leading-zeroes -d 'Print 0.5, not .5'
complete -c bcnb -s L -l no-line-length -d 'Do not split long numbers'
complete -c bcnb -s g -l global-stacks -d 'Undo a function\'s changes to scale, ibase, obase and seed when it returns'
complete -c bcnb -s c -l digit-clamp -d 'Lower a digit that is too large for ibase. In the sbase and sco dialects, -c is --emit-dc'
complete -c bcnb -s C -l no-digit-clamp -d 'Let a digit that is too large for ibase keep its value'
complete -c bcnb -s P -l no-prompt -d 'Show no prompts at a terminal'
complete -c bcnb -s R -l no-read-prompt -d 'Show no prompt for read()'
complete -c bcnb -s d -d 'In the sbase dialect, show each parse on standard error; in sco, the same as --emit-dc'
complete -c bcnb -s v -l version -d 'Show the version'
