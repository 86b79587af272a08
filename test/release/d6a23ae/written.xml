<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="no-quench">
    <define-gate name="no-quench">
      <label>The reactor is not quenched on demand</label>
      <or>
        <gate name="no-start"/>
        <gate name="no-flow"/>
        <gate name="no-water"/>
      </or>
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
    <define-gate name="no-flow">
      <label>No pump train delivers</label>
      <and>
        <gate name="train-A"/>
        <gate name="train-B"/>
        <gate name="train-C"/>
      </and>
    </define-gate>
    <define-gate name="train-C">
      <label>Train C does not deliver</label>
      <or>
        <gate name="pump-C"/>
        <basic-event name="valve-C"/>
        <gate name="power-C"/>
        <house-event name="C-in-overhaul"/>
      </or>
    </define-gate>
    <define-gate name="power-C">
      <label>Neither bus has power</label>
      <and>
        <gate name="power-A"/>
        <gate name="power-B"/>
      </and>
    </define-gate>
    <define-gate name="pump-C">
      <label>The pump does not start</label>
      <or>
        <basic-event name="pump-C-49"/>
        <basic-event name="pump-A-pump-C"/>
        <basic-event name="pump-B-pump-C"/>
        <basic-event name="pump-A-pump-B-pump-C"/>
      </or>
    </define-gate>
    <define-gate name="train-B">
      <label>Train B does not deliver</label>
      <or>
        <gate name="pump-B"/>
        <basic-event name="valve-B"/>
        <gate name="power-B"/>
      </or>
    </define-gate>
    <define-gate name="power-B">
      <label>Bus B has no power</label>
      <or>
        <basic-event name="bus-B"/>
        <gate name="blackout"/>
      </or>
    </define-gate>
    <define-gate name="pump-B">
      <label>The pump does not start</label>
      <or>
        <basic-event name="pump-B-47"/>
        <basic-event name="pump-A-pump-B"/>
        <basic-event name="pump-B-pump-C"/>
        <basic-event name="pump-A-pump-B-pump-C"/>
      </or>
    </define-gate>
    <define-gate name="train-A">
      <label>Train A does not deliver</label>
      <or>
        <gate name="pump-A"/>
        <basic-event name="valve-A"/>
        <gate name="power-A"/>
      </or>
    </define-gate>
    <define-gate name="power-A">
      <label>Bus A has no power</label>
      <or>
        <basic-event name="bus-A"/>
        <gate name="blackout"/>
      </or>
    </define-gate>
    <define-gate name="blackout">
      <label>The site has no power</label>
      <and>
        <basic-event name="grid"/>
        <basic-event name="diesel"/>
      </and>
    </define-gate>
    <define-gate name="pump-A">
      <label>The pump does not start</label>
      <or>
        <basic-event name="pump-A-43"/>
        <basic-event name="pump-A-pump-B"/>
        <basic-event name="pump-A-pump-C"/>
        <basic-event name="pump-A-pump-B-pump-C"/>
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
    <define-gate name="channel-B">
      <label>Channel B is down</label>
      <or>
        <basic-event name="board-B"/>
        <basic-event name="bus-B"/>
      </or>
    </define-gate>
    <define-gate name="channel-A">
      <label>Channel A is down</label>
      <or>
        <basic-event name="board-A"/>
        <basic-event name="bus-A"/>
      </or>
    </define-gate>
    <define-gate name="sensors">
      <label>Two of the three sensors are failed</label>
      <atleast min="2">
        <gate name="sensor-1"/>
        <gate name="sensor-2"/>
        <gate name="sensor-3"/>
      </atleast>
    </define-gate>
    <define-gate name="sensor-3">
      <label>The sensor reads low</label>
      <or>
        <basic-event name="sensor-3-42"/>
        <basic-event name="sensor-1-sensor-2-sensor-3"/>
      </or>
    </define-gate>
    <define-gate name="sensor-2">
      <label>The sensor reads low</label>
      <or>
        <basic-event name="sensor-2-41"/>
        <basic-event name="sensor-1-sensor-2-sensor-3"/>
      </or>
    </define-gate>
    <define-gate name="sensor-1">
      <label>The sensor reads low</label>
      <or>
        <basic-event name="sensor-1-39"/>
        <basic-event name="sensor-1-sensor-2-sensor-3"/>
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="sensor-1-39">
      <label>sensor-1 alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[sensor-1]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="thermocouples-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="sensor-1-sensor-2-sensor-3">
      <label>sensor-1, sensor-2, sensor-3 by a common cause</label>
      <attributes>
        <attribute name="faultbook-name" value="[sensor-1 sensor-2 sensor-3]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="thermocouples-Q3"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="sensor-2-41">
      <label>sensor-2 alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[sensor-2]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="thermocouples-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="sensor-3-42">
      <label>sensor-3 alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[sensor-3]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="thermocouples-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="software">
      <label>A fault in the software of both channels</label>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="software-failure"/>
        </max>
      </min>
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
    <define-basic-event name="bus-A">
      <label>Bus A is faulted</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.05"/>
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
    <define-basic-event name="bus-B">
      <label>Bus B is faulted</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.05"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="operator">
      <label>The operator does not start the pumps in time</label>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <uniform-deviate>
            <float value="0.02"/>
            <float value="0.18"/>
          </uniform-deviate>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-A-43">
      <label>pump-A alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-A]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-A-pump-B">
      <label>pump-A, pump-B by a common cause</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-A pump-B]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q2"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-A-pump-C">
      <label>pump-A, pump-C by a common cause</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-A pump-C]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q2"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-A-pump-B-pump-C">
      <label>pump-A, pump-B, pump-C by a common cause</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-A pump-B pump-C]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q3"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="valve-A">
      <label>Valve A does not open</label>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="valve-failure"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="grid">
      <label>The grid is down</label>
      <attributes>
        <attribute name="flavor" value="undeveloped"/>
      </attributes>
      <GLM>
        <float value="0"/>
        <float value="0.0001"/>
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
    <define-basic-event name="pump-B-47">
      <label>pump-B alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-B]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-B-pump-C">
      <label>pump-B, pump-C by a common cause</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-B pump-C]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q2"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="valve-B">
      <label>Valve B does not open</label>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="valve-failure"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="pump-C-49">
      <label>pump-C alone</label>
      <attributes>
        <attribute name="faultbook-name" value="[pump-C]"/>
      </attributes>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="pumps-Q1"/>
        </max>
      </min>
    </define-basic-event>
    <define-basic-event name="valve-C">
      <label>Valve C does not open</label>
      <min>
        <float value="1"/>
        <max>
          <float value="0"/>
          <parameter name="valve-failure"/>
        </max>
      </min>
    </define-basic-event>
    <define-house-event name="C-in-overhaul">
      <label>Train C is out for overhaul</label>
      <constant value="false"/>
    </define-house-event>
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
        <float value="100000"/>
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
    <define-parameter name="pump-rate">
      <lognormal-deviate>
        <float value="0.00001"/>
        <float value="5"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="pump-repair-rate">
      <div>
        <float value="1"/>
        <float value="24"/>
      </div>
    </define-parameter>
    <define-parameter name="pump-test-interval">
      <float value="720"/>
    </define-parameter>
    <define-parameter name="sensor-rate">
      <lognormal-deviate>
        <float value="0.000002"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="sensor-test-interval">
      <float value="2160"/>
    </define-parameter>
    <define-parameter name="sensor-beta">
      <uniform-deviate>
        <float value="0.02"/>
        <float value="0.08"/>
      </uniform-deviate>
    </define-parameter>
    <define-parameter name="software-failure">
      <lognormal-deviate>
        <float value="0.0002"/>
        <float value="10"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="board-rate">
      <lognormal-deviate>
        <float value="0.00002"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="bus-rate">
      <lognormal-deviate>
        <float value="0.000005"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="valve-failure">
      <lognormal-deviate>
        <float value="0.003"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="diesel-rate">
      <gamma-deviate>
        <float value="2"/>
        <float value="0.00005"/>
      </gamma-deviate>
    </define-parameter>
    <define-parameter name="pumps-Q">
      <attributes>
        <attribute name="faultbook-name" value="pumps Q"/>
      </attributes>
      <periodic-test>
        <parameter name="pump-rate"/>
        <parameter name="pump-repair-rate"/>
        <parameter name="pump-test-interval"/>
        <float value="0"/>
        <system-mission-time/>
      </periodic-test>
    </define-parameter>
    <define-parameter name="pumps-Q1">
      <attributes>
        <attribute name="faultbook-name" value="pumps Q1"/>
      </attributes>
      <mul>
        <float value="1"/>
        <div>
          <float value="0.95"/>
          <add>
            <mul>
              <float value="1"/>
              <float value="0.95"/>
            </mul>
            <mul>
              <float value="2"/>
              <float value="0.04"/>
            </mul>
            <mul>
              <float value="3"/>
              <float value="0.01"/>
            </mul>
          </add>
        </div>
        <parameter name="pumps-Q"/>
      </mul>
    </define-parameter>
    <define-parameter name="pumps-Q2">
      <attributes>
        <attribute name="faultbook-name" value="pumps Q2"/>
      </attributes>
      <mul>
        <float value="1"/>
        <div>
          <float value="0.04"/>
          <add>
            <mul>
              <float value="1"/>
              <float value="0.95"/>
            </mul>
            <mul>
              <float value="2"/>
              <float value="0.04"/>
            </mul>
            <mul>
              <float value="3"/>
              <float value="0.01"/>
            </mul>
          </add>
        </div>
        <parameter name="pumps-Q"/>
      </mul>
    </define-parameter>
    <define-parameter name="pumps-Q3">
      <attributes>
        <attribute name="faultbook-name" value="pumps Q3"/>
      </attributes>
      <mul>
        <float value="3"/>
        <div>
          <float value="0.01"/>
          <add>
            <mul>
              <float value="1"/>
              <float value="0.95"/>
            </mul>
            <mul>
              <float value="2"/>
              <float value="0.04"/>
            </mul>
            <mul>
              <float value="3"/>
              <float value="0.01"/>
            </mul>
          </add>
        </div>
        <parameter name="pumps-Q"/>
      </mul>
    </define-parameter>
    <define-parameter name="thermocouples-Q">
      <attributes>
        <attribute name="faultbook-name" value="thermocouples Q"/>
      </attributes>
      <periodic-test>
        <parameter name="sensor-rate"/>
        <parameter name="sensor-test-interval"/>
        <float value="0"/>
        <system-mission-time/>
      </periodic-test>
    </define-parameter>
    <define-parameter name="thermocouples-factor-1">
      <attributes>
        <attribute name="faultbook-name" value="thermocouples factor 1"/>
      </attributes>
      <parameter name="sensor-beta"/>
    </define-parameter>
    <define-parameter name="thermocouples-Q1">
      <attributes>
        <attribute name="faultbook-name" value="thermocouples Q1"/>
      </attributes>
      <mul>
        <sub>
          <float value="1"/>
          <parameter name="thermocouples-factor-1"/>
        </sub>
        <parameter name="thermocouples-Q"/>
      </mul>
    </define-parameter>
    <define-parameter name="thermocouples-Q3">
      <attributes>
        <attribute name="faultbook-name" value="thermocouples Q3"/>
      </attributes>
      <mul>
        <parameter name="thermocouples-factor-1"/>
        <parameter name="thermocouples-Q"/>
      </mul>
    </define-parameter>
  </model-data>
</opsa-mef>
