<?xml version='1.0' encoding='UTF-8' standalone='yes'?>
<Workspace wsid="./shop" year="2020" month="2" day="29" hour="12" minute="0" second="0" timezone="-3600">
  <!-- Written for these tests, in the manner of GNU APL: a > here closes nothing. -->
  <Value vid="0" parent="-1"17 rk="1" sh-0="3"/>
  <Value vid="1" rk="1" sh-0="3"/>
  <Value vid="2" rk="2" sh-0="0" sh-1="2"/>
  <Value vid="3" rk="0"/>
  <Value vid="4" rk="0"/>
  <Ravel vid="0" cells="⁶1³-7
    ⁴2.5e+00"/>
  <Ravel vid="1" cells="²a>⁰¹22"/>
  <Ravel vid="2" cells="² ⁰"/>
  <Ravel vid="3" cells="³0"/>
  <Ravel vid="4" cells="⁶4"/>
  <SymbolTable size="6">
    <Symbol name="stock" stack-size="2"><Variable vid="0"/><Variable vid="3"/></Symbol>
    <Symbol name="none" stack-size="1"><Variable vid="2"/></Symbol>
    <Symbol name="loop" stack-size="1"><Variable vid="4"/></Symbol>
    <Symbol name="local" stack-size="2"><unused-name/><Variable vid="3"/></Symbol>
    <Symbol name="square" stack-size="1">
      <Function fid="0x1" exec-properties="0,0,0,0"><UCS uni="²z←square x⁰¹A
        ²z←x⋆2⁰¹A"/></Function>
    </Symbol>
    <Symbol name="next" stack-size="1">
      <Function fid="0x2" exec-properties="0,0,0,0"><UCS uni="²λ←λ ⍵⁰¹A²λ←⍵+1⁰¹A"/></Function>
    </Symbol>
  </SymbolTable>
  <Symbol name="⎕IO" stack-size="1"><Variable vid="3"/></Symbol>
  <StateIndicator levels="1"></StateIndicator>
</Workspace>
