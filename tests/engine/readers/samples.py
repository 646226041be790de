"""One network in the shapes that other tools save. Every file is written for these tests.

Ann and Bob are people and 007 is a firm. Ann knows Bob with weight 2.5, and Bob owns 007 with weight 4.
"""

EDGES = [("ann", "bob", 2.5, "knows"), ("bob", "007", 4, "owns")]
TYPES = {"ann": "Person", "bob": "Person", "007": "Firm"}

TABLES = {
    "gephi": {
        "g [Edges].csv": "Source,Target,Type,Id,Label,timeset,Weight\n"
        "ann,bob,Directed,0,knows,,2.5\nbob,007,Directed,1,owns,,4\n",
        "g [Nodes].csv": "Id,Label,timeset,type\nann,Ann,,Person\nbob,Bob,,Person\n007,Bond,,Firm\n",
    },
    "neo4j admin": {
        "people.csv": "personId:ID(P),name,:LABEL,x:IGNORE\nann,Ann,Person,1\nbob,Bob,Person;Owner,2\n",
        "firms.csv": ":ID(Firm){id-type:string};name\n007;Bond\n",
        "knows.csv": ":START_ID(P),weight:double,:END_ID(P),:TYPE\nann,2.5,bob,knows\n",
        "owns.csv": ":START_ID(P),:END_ID(Firm),:TYPE,weight:int\nbob,007,owns,4\n",
    },
    "neo4j admin with header files": {
        "a-header.csv": "id:ID,name,:LABEL\n",
        "a.csv": "ann,Ann,Person\nbob,Bob,Person\n007,Bond,Firm\n",
        "b-header.csv": ":END_ID,:TYPE,:START_ID,weight:float\n",
        "b1.csv": "bob,knows,ann,2.5\n",
        "b2.csv": "007,owns,bob,4\n",
    },
    "neo4j apoc": {
        "all.csv": '"_id","_labels","name","_start","_end","_type","weight"\n'
        '"ann",":Person","Ann",,,,\n"bob",":Person","Bob",,,,\n"007",":Firm","Bond",,,,\n'
        ',,,"ann","bob","knows","2.5"\n,,,"bob","007","owns","4"\n'
    },
    "neptune": {
        "v.csv": "~id, name:String(single), tags:String[], ~label\n"
        'ann, "Ann", a;b, Person\nbob, "Bob", , Person\n007, "Bond", c, Firm\n',
        "e.csv": "~id, ~from, ~to, ~label, weight:Double\ne1, ann, bob, knows, 2.5\ne2, bob, 007, owns, 4\n",
    },
    "cytoscape": {
        "edge.csv": '"SUID","interaction","name","selected","shared name","weight"\n'
        '"70","knows","ann (knows) bob","false","ann (knows) bob","2.5"\n'
        '"71","owns","bob (owns) 007","false","bob (owns) 007","4.0"\n',
        "node.csv": '"SUID","name","selected","shared name","type"\n"61","ann","false","ann","Person"\n'
        '"62","bob","false","bob","Person"\n"63","007","false","007","Firm"\n',
    },
    "igraph in r": {
        "1.csv": '"";"from";"to";"weight";"relation"\n"1";"ann";"bob";2,5;"knows"\n'
        '"2";"bob";"007";4;"owns"\n',
        "2.csv": '"";"name";"type"\n"ann";"ann";"Person"\n"bob";"bob";"Person"\n"007";"007";"Firm"\n',
    },
    "typed ends": {
        "kg.tsv": "relation\tx_id\tx_type\ty_id\ty_type\tscore\n"
        "knows\tann\tPerson\tbob\tPerson\t2.5\nowns\tbob\tPerson\t007\tFirm\t4\n"
    },
}

GRAPH_FILES = {
    "defaults.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="t" for="node" attr.name="type" attr.type="string"><default>Person</default></key>
<key id="ok" for="all" attr.name="active" attr.type="boolean"><default>TRUE</default></key>
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>2.5</default></key>
<key id="l" for="edge" attr.name="Edge Label" attr.type="string"/>
<graph edgedefault="directed">
<edge source="ann" target="bob"><data key="l">knows</data></edge>
<node id="ann"/><node id="bob"><data key="ok">false</data></node>
<node id="007"><data key="t"><![CDATA[Firm]]></data></node>
<edge source="bob" target="007"><data key="w"> 4 </data><data key="l">owns</data></edge>
</graph></graphml>""",
    "yed.graphml": """<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="d0" for="node" yfiles.type="nodegraphics"/><key id="d1" for="edge" yfiles.type="edgegraphics"/>
<key id="d2" for="node" attr.name="Type" attr.type="string"/>
<key id="d4" for="graphml" yfiles.type="resources"/>
<key id="d3" for="edge" attr.name="Weight" attr.type="double"/><graph edgedefault="directed" id="G">
<node id="ann"><data key="d2">Person</data>
<data key="d0"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="bob"><data key="d2">Person</data></node><node id="007"><data key="d2">Firm</data></node>
<edge source="ann" target="bob"><data key="d3">2.5</data><data key="d1"><y:PolyLineEdge>
<y:EdgeLabel>knows<y:LabelModel><y:Smart/></y:LabelModel><y:Preferred/></y:EdgeLabel></y:PolyLineEdge></data></edge>
<edge source="bob" target="007"><data key="d3">4</data>
<data key="d1"><y:PolyLineEdge><y:EdgeLabel>owns</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph><data key="d4"><y:Resources/></data></graphml>""",
    "old.gexf": """<gexf xmlns="http://www.gexf.net/1.1draft" version="1.1"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="type" type="string"><default>Person</default></attribute>
</attributes>
<attributes class="edge" mode="dynamic"><attribute id="weight" title="Weight" type="float"/></attributes>
<nodes><node id="ann" label="Ann"/><node id="bob"/>
<node id="007"><attvalues><attvalue for="0" value="Firm"/></attvalues></node></nodes>
<edges><edge source="ann" target="bob" weight="2.5" label="knows"/>
<edge source="bob" target="007" label="owns">
<attvalues><attvalue for="weight" value="4.0" start="2000"/></attvalues></edge></edges></graph></gexf>""",
    "igraph.gml": """Creator "igraph version 0.10"\nVersion 1\ngraph\n[\n directed 1
 node [ id 0 name "ann" type "Person" ] node [ id 1 name "bob" type "Person" graphics [ x 1.0 ] ]
 node [ id 2 name "007" type "Firm" ] # a comment
 edge [ source 0 target 1 value 2.5 label "knows" ] edge [ source 1 target 2 value 4 label "owns" ]\n]""",
    "relations.net": '% note\n*Vertices 3\n1 "ann" 0.1 0.2 0.5 type Person\n2 "bob" ic Red type Person\n'
    '3 "007" type Firm\n*Arcs :1 "knows"\n1 2 2.5 c Blue\n*Arcs :2 "owns"\n2 3 4\n*Edges\n',
    "d3.json": """{"nodes": [{"id": "ann", "type": "Person"}, {"id": "bob", "type": "Person"},
{"id": "007", "type": "Firm"}], "links": [{"source": 0, "target": 1, "value": 2.5, "type": "knows"},
{"source": 1, "target": 2, "value": 4, "type": "owns"}]}""",
    "elements.cyjs": """{"elements": [{"data": {"id": "ann", "type": "Person"}, "position": {"x": 1}},
{"data": {"id": "bob", "type": "Person"}}, {"group": "nodes", "data": {"id": "007", "type": "Firm"}},
{"data": {"id": "e", "source": "ann", "target": "bob", "weight": "2.5", "interaction": "knows"}},
{"data": {"source": "bob", "target": "007", "weight": 4, "interaction": "owns"}}]}""",
    "apoc.json": """{"type":"node","id":"ann","labels":["Person"],"properties":{"id":1}}
{"type":"node","id":"bob","labels":["Person"]}\n{"type":"node","id":"007","labels":["Firm"]}
{"id":"0","type":"relationship","label":"knows","properties":{"weight":2.5},"start":{"id":"ann"},"end":{"id":"bob"}}
{"id":"1","type":"relationship","label":"owns","properties":{"weight":4},"start":{"id":"bob"},"end":{"id":"007"}}
""",
}

OTHERS = {
    "a.sif": ("a pp b c\nlone\n", [("a", "b", 1, "pp"), ("a", "c", 1, "pp")]),
    "tabs.sif": ("a b\tbinds to\tc d\n", [("a b", "c d", 1, "binds to")]),
    "a.nt": (
        '<x:a> <x:/p> _:b .\n<x:a> <x:/p> _:b. # again\n<x:a> <x:/name> "\\u00c5 \\"q\\" ."@en .\n',
        [("x:a", "_:b", 1, "p")],
    ),
    "lists.net": ("*vertices 3\n*edgeslist\n2 1 3\n", [("1", "2", 1), ("2", "3", 1)]),
    "links.txt": ("protein1 protein2 combined_score\n9.B 9.A 900\n9.A 9.B 900\n", [("9.A", "9.B", 900)]),
    "snap.txt": ("# Directed graph: x\n# FromNodeId\tToNodeId\tSign\n1\t0\t-1\n", [("1", "0", -1)]),
    "com.txt": (
        "# Undirected graph: x\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n1\t0\n",
        [("0", "1", 1)],
    ),
    "out.bip": ("% bip posweighted\n% 1 1 1\n1 1\t3 1082040961\n", [("Left:1", "Right:1", 3)]),
    "out.sym": ("% sym unweighted\n2 1 \n3 1 \n", [("1", "2", 1), ("1", "3", 1)]),
    "a.adjlist": ("#nx\n# GMT\n# \na b c\nb\nc\n", [("a", "b", 1), ("a", "c", 1)]),
    "records.json": ('[{"from": 7, "to": "007", "amount": 3}]', [("7", "007", 3)]),
}
