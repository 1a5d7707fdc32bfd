"""Activity against CollegeMsg, and its rules of order as the files show them."""

import numpy
import pandas
import pytest
from support import Output, data, settings

# Tuned on this data, so they show that the model can fit it, and not that it predicts.
COLLEGE = {
    "days": 193,
    "posts": 0,
    "messages": 4.9,
    "rhythm": "students",
    "concentration": 0.65,
    "replies": 0.45,
    "reply_minutes": 30,
    "one_way": 0,
    "burst": 4.5,
}


def message_figures(messages, users):
    """`messages` has a sender, a recipient and a time in local seconds."""
    messages = messages.sort_values("time", kind="stable")
    sent = numpy.sort(messages.sender.value_counts().to_numpy())
    arcs = set(zip(messages.sender, messages.recipient, strict=True))
    ends = numpy.sort(messages[["sender", "recipient"]].to_numpy(), axis=1)
    pairs = messages.groupby([ends[:, 0], ends[:, 1]])
    is_reply = (pairs.sender.shift().notna()) & (pairs.sender.shift() != messages.sender)
    delays = pairs.time.diff()[is_reply]
    gaps = messages.assign(gap=messages.groupby("sender").time.diff()).dropna()
    each = gaps.groupby("sender").gap.agg(["size", "mean", "std"]).query("size >= 19")
    return {
        "top tenth": sent[-round(users / 10) :].sum() / sent.sum(),
        "reciprocity": numpy.mean([(b, a) in arcs for a, b in arcs]),
        "within an hour": (delays <= 3600).mean(),
        "burstiness": ((each["std"] - each["mean"]) / (each["std"] + each["mean"])).median(),
        "median gap": gaps.gap.median() / 60,
        "single": (pairs.size() == 1).mean(),
        "hours": numpy.bincount(messages.time // 3600 % 24, minlength=24),
    }


def seconds(column):
    return (pandas.to_datetime(column) - pandas.Timestamp(0)) // pandas.Timedelta(seconds=1)


def college_figures(folder, seed, **changes):
    path = data("temporal/CollegeMsg.txt")
    real = pandas.read_csv(path, sep=" ", names=["sender", "recipient", "time"])
    folder.mkdir(exist_ok=True)
    real[["sender", "recipient"]].to_csv(folder / "arcs.txt", sep=" ", header=False, index=False)
    flags = settings(
        activity={**COLLEGE, **changes}, people__invent=False, network__direction="directed"
    )
    made = Output(folder / "out", "--graph", folder / "arcs.txt", "--seed", seed, *flags)
    messages = made.table("messages.csv")
    both = [
        real.assign(time=real.time - 7 * 3600),
        messages.assign(time=seconds(messages.created_at)),
    ]
    return [message_figures(table, made.report["users"]) for table in both]


@pytest.mark.parametrize("seed", [101, 102, 103])
def test_messages_on_college_msgs_network_are_like_its_own(seed, tmp_path):
    real, made = college_figures(tmp_path, seed)
    for key in ["top tenth", "reciprocity", "within an hour"]:
        assert made[key] == pytest.approx(real[key], abs=0.05), key
    assert made["burstiness"] == pytest.approx(real["burstiness"], abs=0.12)
    hours = numpy.corrcoef(real.pop("hours"), made["hours"])[0, 1]
    assert hours > 0.95
    assert made["median gap"] == pytest.approx(real["median gap"], rel=0.5)
    assert made["single"] == pytest.approx(real["single"], abs=0.08)
    print(f"hours {hours:.3f}", *(f"{key} {made[key]:.3f} ({real[key]:.3f})" for key in real))


@pytest.mark.parametrize(
    "source",
    [["--preset=epicnet-small"], ["--graph", "temporal/CollegeMsg.txt"]],
    ids=["steps", "dates"],
)
def test_messages_fall_within_the_spells_of_the_history_files(source, tmp_path):
    is_dated = len(source) > 1
    source = [source[0], data(source[1])] if is_dated else source
    made = Output(tmp_path, *source, *settings(activity={"messages": 2}))
    spells, report = made.table("history-links.csv", na_values=[""]), made.report["activity"]
    start = pandas.Timestamp(report["start"]).timestamp()
    for column in ["start", "end"]:
        if is_dated:
            spells[column] = seconds(spells[column])
        else:
            step = report["days"] * 86400 / made.recipe["network"]["steps"]
            spells[column] = start + (spells[column] - 1) * step
    both_ways = pandas.concat(
        [spells, spells.rename(columns={"source": "target", "target": "source"})]
    )
    messages = made.table("messages.csv")
    assert len(messages) == report["messages"]["requested"] > 500
    joined = messages.assign(time=seconds(messages.created_at)).merge(
        both_ways, left_on=["sender", "recipient"], right_on=["source", "target"]
    )
    assert joined[(joined.start <= joined.time) & ~(joined.end <= joined.time)].id.nunique() == len(
        messages
    )


def test_the_social_app_is_the_town_with_believable_posts(tmp_path):
    app, town = (Output(tmp_path / name, "--preset", name) for name in ["social-app", "town"])
    for name in ["users.csv", "links.csv"]:
        assert (app.folder / name).read_bytes() == (town.folder / name).read_bytes()
    posts = app.table("posts.csv").merge(app.table("users.csv"), left_on="author", right_on="id")
    assert posts.kind.value_counts().to_dict() == {"post": 5000, "comment": 2500, "reshare": 1250}
    originals = posts[posts.kind == "post"]
    is_interest = [
        topic in interests.split("|")
        for topic, interests in zip(originals.topic, originals.Interests, strict=True)
    ]
    assert 0.8 < numpy.mean(is_interest) < 0.95
    assert (posts.place != posts.Neighbourhood).mean() == pytest.approx(0.1, abs=0.02)
    assert set(originals[originals.text.str.contains("sourdough")].topic) == {"Cooking"}
    hours = pandas.to_datetime(posts.created_at).dt.hour.value_counts()
    assert hours.idxmax() in [19, 20, 21] and hours.max() > 10 * hours.min()
    reshares = posts[posts.kind == "reshare"]
    assert (
        reshares.root.nunique() < 1000
        and 0.05 < (reshares.parent != reshares.root.astype(str)).mean() < 0.4
    )


def test_a_stars_centre_does_not_write_everything_and_a_long_history_is_cut_with_a_word(tmp_path):
    rows = [f"hub,u{at},{1990 + at % 30}-01-01" for at in range(2000)]
    (tmp_path / "links.csv").write_text("\n".join(["source,target,date", *rows]))
    tastes = [f"u{at},{['chess|', 'film||golf', 'golf|chess'][at % 3]}" for at in range(2000)]
    (tmp_path / "users.csv").write_text("\n".join(["id,interests", *tastes]))
    files = ["--graph", tmp_path / "links.csv", "--users", tmp_path / "users.csv"]
    made = Output(tmp_path / "out", *files, *settings(activity={"posts": 0.01, "messages": 0}))
    posts = made.table("posts.csv").query("kind == 'post'")
    assert (posts.author == "hub").mean() < 0.2
    assert set(posts.topic) == {"chess", "film", "golf"}
    assert any(
        "only the first 3,660 days" in warning for warning in made.report["activity"]["warnings"]
    )
