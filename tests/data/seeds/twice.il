results x, y;
(0, 0) := lit 0 [1];
(0, 1) := lit 0 [1];
call 0 (jmp 0) (
  (1, 2) := (0, 0) * (0, 0) [1];
  (0, 1) := (0, 1) + (1, 2) [-1];
  ajump 1,
  adjust [-1];
  adjust [-1];
  stop
)
0 ->
  acall 1 1 (
    (0, 0) := (0, 0) + lit 1 [0];
    if (0, 0) <= lit 1 [0] then
      call 0 (jmp 0) (
        acall 1 1 (
          acall 1 1 (
            ajump 1
          )
        ),
        jmp 1
      )
    else
      jmp 1
  )
1 ->
  ajump 2
