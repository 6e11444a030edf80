⍝ DFNS: RECURSION, TAIL CALLS, AND AS OPERANDS.
⍝ DIALECT dyalog
⍝ CHECKSUM 1171451
fib←{⍵<2:⍵ ⋄ (∇ ⍵-1)+∇ ⍵-2}
sum←{⍺←0 ⋄ ⍵=0:⍺ ⋄ (999983|⍺+⍵)∇ ⍵-1}
(fib 27)+(sum 500000)+{999983|⍺+⍵}/{7|⍵×⍵}¨⍳300000
