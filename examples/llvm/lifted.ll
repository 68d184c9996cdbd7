; What a lifter might make of two x86 functions. The guest's registers live in %state, which no other thread touches.
@data = global i64 0
@flag = global i64 0

; mov [data], rdi;  mov qword [flag], 1
define void @publish(ptr "armor-private" %state) {
  %rdi.slot = getelementptr i64, ptr %state, i64 7
  %rdi = load i64, ptr %rdi.slot, align 8
  store i64 %rdi, ptr @data, align 8
  store i64 1, ptr @flag, align 8
  ret void
}

; wait: cmp qword [flag], 0;  je wait;  mov rax, [data]
define void @receive(ptr "armor-private" %state) {
  br label %wait
wait:
  %flag = load i64, ptr @flag, align 8
  %is.clear = icmp eq i64 %flag, 0
  br i1 %is.clear, label %wait, label %read
read:
  %rax = load i64, ptr @data, align 8
  store i64 %rax, ptr %state, align 8
  ret void
}
