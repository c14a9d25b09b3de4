import pytest

from treepart import InputError, Result, Tree, partition


@pytest.fixture
def tree():
    return Tree.from_parents([-1, 0, 1, 1, 0, 4, 4], labels=["", "100", "a", "b", "100", "c", "d"]).leaves_only()


@pytest.fixture
def result(tree):
    return partition(tree, 2, fixed={"a": 0})


def test_by_label_leaves_out_support_values_and_unnamed_nodes(result):
    assert result.by_label() == {"a": 0, "b": 0, "c": 1, "d": 1}


def test_groups(result):
    assert result.groups() == [["100", "a", "b"], ["100", "c", "d"]]
    assert result.groups(leaves_only=True) == [["a", "b"], ["c", "d"]]
    assert partition(Tree.from_parents([-1, 0]), sizes=[0, 2]).groups() == [[], [0, 1]]


def test_a_label_in_two_groups_is_refused():
    with pytest.raises(InputError, match="'x' is repeated"):
        partition(Tree.from_parents([-1, 0], labels="xx"), 2).by_label()


def test_dataframe(result):
    frame = result.to_dataframe()
    assert frame.groupby("group")["weight"].sum().tolist() == result.sizes
    assert frame[frame["cut"]].reset_index()[["vertex", "parent"]].to_numpy().tolist() == result.cut_edges.tolist()


def test_a_loaded_result_needs_its_own_tree(tree, result, tmp_path):
    result.save(tmp_path / "result.json")
    loaded = Result.load(tmp_path / "result.json")
    assert loaded.by_label(tree) == result.by_label()
    with pytest.raises(InputError, match="pass the tree"):
        loaded.groups()
    with pytest.raises(InputError, match="another tree"):
        loaded.groups(Tree.from_parents(tree.parents))


def test_text_and_html(result):
    assert repr(result) == "<Result: optimal, cut 1, lower bound 1, 2 groups of 2>"
    assert result._repr_html_().count("<tr>") == 3


def test_without_a_partition():
    result = partition(Tree.from_parents([-1, 0], weights=[1, 9], labels=["a", "<b>"]), 2, max_size=5)
    assert "<b>" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    with pytest.raises(InputError, match="holds no partition"):
        result.groups()


def test_a_label_of_nan_names_no_vertex():
    result = partition(Tree.from_parents([-1, 0, 0], labels=[float("nan"), "a", 1.5]), 1)
    assert (result.by_label(), result.groups()) == ({"a": 0, 1.5: 0}, [["a", 1.5]])
