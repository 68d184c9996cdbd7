# The way into Dekker's lock: raise our flag, then read the other thread's.
	.text
	.globl	enter
enter:
	movl	$1, mine(%rip)
	movl	theirs(%rip), %eax
	ret
