<?xml version="1.0"?>
<opsa-mef>
  <define-initiating-event name="Leak" event-tree="Response"/>
  <define-event-tree name="Response">
    <define-functional-event name="Isolation"/>
    <define-sequence name="Safe"/>
    <define-sequence name="Spill"/>
    <initial-state>
      <fork functional-event="Isolation">
        <path state="works">
          <collect-formula><not><gate name="NoIsolation"/></not></collect-formula>
          <sequence name="Safe"/>
        </path>
        <path state="fails">
          <collect-formula><gate name="NoIsolation"/></collect-formula>
          <sequence name="Spill"/>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="Valves">
    <define-gate name="NoIsolation"><or><basic-event name="Signal"/><gate name="BothValves"/></or></define-gate>
    <define-gate name="BothValves"><and><basic-event name="A"/><basic-event name="B"/></and></define-gate>
    <define-basic-event name="Signal"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="A"><exponential><float value="1e-5"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="B"><exponential><float value="2e-5"/><system-mission-time/></exponential></define-basic-event>
  </define-fault-tree>
</opsa-mef>
