<!-- Try: maha buffers models/downsampler.xml -->
<!-- A sensor gives 3 samples at a time. A filter takes 2, and keeps a result from every other firing.
     A radio sends 3 results in a packet. A channel from an actor to itself keeps it from overlapping itself. -->
<sdf3 type="csdf" version="1.0">
  <applicationGraph name="Downsampler">
    <csdf name="downsampler" type="downsampler">
      <actor name="sensor" type="sensor">
        <port name="out" type="out" rate="3"/>
        <port name="idle" type="in" rate="1"/>
        <port name="done" type="out" rate="1"/>
      </actor>
      <actor name="filter" type="filter">
        <port name="in" type="in" rate="2,2"/>
        <port name="out" type="out" rate="0,1"/>
        <port name="idle" type="in" rate="1,1"/>
        <port name="done" type="out" rate="1,1"/>
      </actor>
      <actor name="radio" type="radio">
        <port name="in" type="in" rate="3"/>
        <port name="idle" type="in" rate="1"/>
        <port name="done" type="out" rate="1"/>
      </actor>
      <channel name="samples" srcActor="sensor" srcPort="out" dstActor="filter" dstPort="in"/>
      <channel name="results" srcActor="filter" srcPort="out" dstActor="radio" dstPort="in"/>
      <channel name="sensor_idle" srcActor="sensor" srcPort="done" dstActor="sensor" dstPort="idle" initialTokens="1"/>
      <channel name="filter_idle" srcActor="filter" srcPort="done" dstActor="filter" dstPort="idle" initialTokens="1"/>
      <channel name="radio_idle" srcActor="radio" srcPort="done" dstActor="radio" dstPort="idle" initialTokens="1"/>
    </csdf>
    <csdfProperties>
      <actorProperties actor="sensor">
        <processor type="dsp" default="true"><executionTime time="3"/></processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="dsp" default="true"><executionTime time="1,4"/></processor>
      </actorProperties>
      <actorProperties actor="radio">
        <processor type="dsp" default="true"><executionTime time="10"/></processor>
      </actorProperties>
    </csdfProperties>
  </applicationGraph>
</sdf3>
