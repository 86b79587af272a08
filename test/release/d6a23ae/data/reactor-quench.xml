<?xml version="1.0" encoding="UTF-8"?>
<!--
  The quench system of a chemical reactor. When two of three sensors read a runaway temperature, a computer starts
  three pumps, and any one of them can flood the vessel with water. The top event is a failure to do so on demand.

  Source: made for faultbook. The plant is invented and its numbers are illustrative: do not use them for a real one.
-->
<opsa-mef>
  <define-fault-tree name="quench">
    <define-gate name="no-quench">
      <label>The reactor is not quenched on demand</label>
      <or>
        <gate name="no-start"/>
        <gate name="no-flow"/>
        <gate name="no-water"/>
      </or>
    </define-gate>
    <define-gate name="no-start">
      <label>The pumps are not told to start</label>
      <and>
        <gate name="no-trip"/>
        <basic-event name="operator"/>
      </and>
    </define-gate>
    <define-gate name="no-trip">
      <label>The automatic trip fails</label>
      <or>
        <gate name="sensors"/>
        <gate name="computer"/>
      </or>
    </define-gate>
    <define-gate name="sensors">
      <label>Two of the three sensors are failed</label>
      <atleast min="2">
        <basic-event name="sensor-1"/>
        <basic-event name="sensor-2"/>
        <basic-event name="sensor-3"/>
      </atleast>
    </define-gate>
    <define-gate name="computer">
      <label>The computer gives no signal</label>
      <or>
        <basic-event name="software"/>
        <gate name="channels"/>
      </or>
    </define-gate>
    <define-gate name="channels">
      <label>Both channels are down</label>
      <and>
        <gate name="channel-A"/>
        <gate name="channel-B"/>
      </and>
    </define-gate>
    <define-gate name="channel-A">
      <label>Channel A is down</label>
      <or>
        <basic-event name="board-A"/>
        <basic-event name="bus-A"/>
      </or>
    </define-gate>
    <define-gate name="channel-B">
      <label>Channel B is down</label>
      <or>
        <basic-event name="board-B"/>
        <basic-event name="bus-B"/>
      </or>
    </define-gate>
    <define-gate name="no-flow">
      <label>No pump train delivers</label>
      <and>
        <gate name="train-A"/>
        <gate name="train-B"/>
        <gate name="train-C"/>
      </and>
    </define-gate>
    <define-gate name="train-A">
      <label>Train A does not deliver</label>
      <or>
        <basic-event name="pump-A"/>
        <basic-event name="valve-A"/>
        <gate name="power-A"/>
      </or>
    </define-gate>
    <define-gate name="train-B">
      <label>Train B does not deliver</label>
      <or>
        <basic-event name="pump-B"/>
        <basic-event name="valve-B"/>
        <gate name="power-B"/>
      </or>
    </define-gate>
    <define-gate name="train-C">
      <label>Train C does not deliver</label>
      <or>
        <basic-event name="pump-C"/>
        <basic-event name="valve-C"/>
        <gate name="power-C"/>
        <house-event name="C-in-overhaul"/>
      </or>
    </define-gate>
    <define-gate name="power-A">
      <label>Bus A has no power</label>
      <or>
        <basic-event name="bus-A"/>
        <gate name="blackout"/>
      </or>
    </define-gate>
    <define-gate name="power-B">
      <label>Bus B has no power</label>
      <or>
        <basic-event name="bus-B"/>
        <gate name="blackout"/>
      </or>
    </define-gate>
    <define-gate name="power-C">
      <label>Neither bus has power</label>
      <and>
        <gate name="power-A"/>
        <gate name="power-B"/>
      </and>
    </define-gate>
    <define-gate name="blackout">
      <label>The site has no power</label>
      <and>
        <basic-event name="grid"/>
        <basic-event name="diesel"/>
      </and>
    </define-gate>
    <define-gate name="no-water">
      <label>No water reaches the pumps</label>
      <and>
        <gate name="tank-lost"/>
        <basic-event name="fire-main"/>
      </and>
    </define-gate>
    <define-gate name="tank-lost">
      <label>The tank cannot supply</label>
      <or>
        <basic-event name="tank-leak"/>
        <basic-event name="strainer"/>
      </or>
    </define-gate>
    <define-CCF-group name="pumps" model="alpha-factor">
      <label>The pump does not start</label>
      <members>
        <basic-event name="pump-A"/>
        <basic-event name="pump-B"/>
        <basic-event name="pump-C"/>
      </members>
      <distribution>
        <periodic-test>
          <parameter name="pump-rate"/>
          <parameter name="pump-repair-rate"/>
          <parameter name="pump-test-interval"/>
          <float value="0"/>
          <system-mission-time/>
        </periodic-test>
      </distribution>
      <factors>
        <factor level="1">
          <float value="0.95"/>
        </factor>
        <factor level="2">
          <float value="0.04"/>
        </factor>
        <factor level="3">
          <float value="0.01"/>
        </factor>
      </factors>
    </define-CCF-group>
    <define-CCF-group name="thermocouples" model="beta-factor">
      <label>The sensor reads low</label>
      <members>
        <basic-event name="sensor-1"/>
        <basic-event name="sensor-2"/>
        <basic-event name="sensor-3"/>
      </members>
      <distribution>
        <periodic-test>
          <parameter name="sensor-rate"/>
          <parameter name="sensor-test-interval"/>
          <float value="0"/>
          <system-mission-time/>
        </periodic-test>
      </distribution>
      <factors>
        <factor level="3">
          <parameter name="sensor-beta"/>
        </factor>
      </factors>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-house-event name="C-in-overhaul">
      <label>Train C is out for overhaul</label>
      <constant value="false"/>
    </define-house-event>
    <define-basic-event name="operator">
      <label>The operator does not start the pumps in time</label>
      <uniform-deviate>
        <float value="0.02"/>
        <float value="0.18"/>
      </uniform-deviate>
    </define-basic-event>
    <define-basic-event name="software">
      <label>A fault in the software of both channels</label>
      <parameter name="software-failure"/>
    </define-basic-event>
    <define-basic-event name="board-A">
      <label>Processor board A is failed</label>
      <GLM>
        <float value="0"/>
        <parameter name="board-rate"/>
        <float value="0.125"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="board-B">
      <label>Processor board B is failed</label>
      <GLM>
        <float value="0"/>
        <parameter name="board-rate"/>
        <float value="0.125"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="bus-A">
      <label>Bus A is faulted</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.05"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="bus-B">
      <label>Bus B is faulted</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.05"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="valve-A">
      <label>Valve A does not open</label>
      <parameter name="valve-failure"/>
    </define-basic-event>
    <define-basic-event name="valve-B">
      <label>Valve B does not open</label>
      <parameter name="valve-failure"/>
    </define-basic-event>
    <define-basic-event name="valve-C">
      <label>Valve C does not open</label>
      <parameter name="valve-failure"/>
    </define-basic-event>
    <define-basic-event name="grid">
      <label>The grid is down</label>
      <attributes>
        <attribute name="flavor" value="undeveloped"/>
      </attributes>
      <GLM>
        <float value="0"/>
        <float value="1e-4"/>
        <float value="0.25"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="diesel">
      <label>The diesel does not start</label>
      <periodic-test>
        <parameter name="diesel-rate"/>
        <float value="336"/>
        <float value="0"/>
        <system-mission-time/>
      </periodic-test>
    </define-basic-event>
    <define-basic-event name="tank-leak">
      <label>The tank has leaked empty</label>
      <exponential>
        <float value="2e-8"/>
        <system-mission-time/>
      </exponential>
    </define-basic-event>
    <define-basic-event name="strainer">
      <label>The strainer is blocked</label>
      <Weibull>
        <float value="1e5"/>
        <float value="2.5"/>
        <float value="0"/>
        <system-mission-time/>
      </Weibull>
    </define-basic-event>
    <define-basic-event name="fire-main">
      <label>The fire main cannot be connected</label>
      <attributes>
        <attribute name="flavor" value="undeveloped"/>
      </attributes>
      <float value="0.02"/>
    </define-basic-event>
    <define-parameter name="pump-rate" unit="hours-1">
      <label>Hidden failures of a pump on standby</label>
      <lognormal-deviate>
        <float value="1e-5"/>
        <float value="5"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="pump-repair-rate" unit="hours-1">
      <label>A repair takes a day</label>
      <div>
        <float value="1"/>
        <float value="24"/>
      </div>
    </define-parameter>
    <define-parameter name="pump-test-interval" unit="hours">
      <label>The pumps are tested every 30 days</label>
      <float value="720"/>
    </define-parameter>
    <define-parameter name="sensor-rate" unit="hours-1">
      <label>Hidden failures of a sensor</label>
      <lognormal-deviate>
        <float value="2e-6"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="sensor-test-interval" unit="hours">
      <label>The sensors are tested every 90 days</label>
      <float value="2160"/>
    </define-parameter>
    <define-parameter name="sensor-beta">
      <label>The share of sensor failures that take all three</label>
      <uniform-deviate>
        <float value="0.02"/>
        <float value="0.08"/>
      </uniform-deviate>
    </define-parameter>
    <define-parameter name="software-failure">
      <label>Failures of the software per demand</label>
      <lognormal-deviate>
        <float value="2e-4"/>
        <float value="10"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="board-rate" unit="hours-1">
      <label>Failures of a processor board</label>
      <lognormal-deviate>
        <float value="2e-5"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="bus-rate" unit="hours-1">
      <label>Faults of a bus</label>
      <lognormal-deviate>
        <float value="5e-6"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="valve-failure">
      <label>Failures of a valve per demand</label>
      <lognormal-deviate>
        <float value="3e-3"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="diesel-rate" unit="hours-1">
      <label>Hidden failures of the diesel</label>
      <gamma-deviate>
        <float value="2"/>
        <float value="5e-5"/>
      </gamma-deviate>
    </define-parameter>
  </model-data>
</opsa-mef>
