<?xml version="1.0" encoding="UTF-8"?>
<!-- What a servlet deployment needs of Axis2's usual configuration: its dispatchers in their usual phases, and no listener of its own. -->
<axisconfig name="AxisJava2.0">
  <parameter name="hotdeployment">false</parameter>
  <deployer extension=".aar" directory="services" class="org.apache.axis2.deployment.ServiceDeployer"/>
  <messageReceivers>
    <messageReceiver mep="http://www.w3.org/ns/wsdl/in-out" class="org.apache.axis2.receivers.RawXMLINOutMessageReceiver"/>
  </messageReceivers>
  <transportReceiver name="http" class="org.apache.axis2.transport.http.AxisServletListener"/>
  <transportSender name="http" class="org.apache.axis2.transport.http.CommonsHTTPTransportSender"/>
  <phaseOrder type="InFlow">
    <phase name="Transport">
      <handler name="ByURI" class="org.apache.axis2.dispatchers.RequestURIBasedDispatcher"/>
      <handler name="ByAction" class="org.apache.axis2.dispatchers.SOAPActionBasedDispatcher"/>
    </phase>
    <phase name="Addressing"/>
    <phase name="Security"/>
    <phase name="PreDispatch"/>
    <phase name="Dispatch" class="org.apache.axis2.engine.DispatchPhase">
      <handler name="ByBody" class="org.apache.axis2.dispatchers.SOAPMessageBodyBasedDispatcher"/>
    </phase>
    <phase name="OperationInPhase"/>
  </phaseOrder>
  <phaseOrder type="OutFlow">
    <phase name="OperationOutPhase"/>
    <phase name="PolicyDetermination"/>
    <phase name="MessageOut"/>
    <phase name="Security"/>
  </phaseOrder>
  <phaseOrder type="InFaultFlow">
    <phase name="Addressing"/>
    <phase name="Security"/>
    <phase name="PreDispatch"/>
    <phase name="Dispatch" class="org.apache.axis2.engine.DispatchPhase"/>
    <phase name="OperationInFaultPhase"/>
  </phaseOrder>
  <phaseOrder type="OutFaultFlow">
    <phase name="OperationOutFaultPhase"/>
    <phase name="PolicyDetermination"/>
    <phase name="MessageOut"/>
    <phase name="Security"/>
  </phaseOrder>
</axisconfig>
