"""Judges a double as a colleague would: with statsmodels, scikit-learn and igraph."""

import itertools
import warnings
from dataclasses import dataclass, field

import igraph
import numpy
import pandas
import statsmodels.formula.api as models
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.neighbors import NearestNeighbors

BLANK = "(blank)"
CAREER = ["TotalWorkingYears", "YearsAtCompany", "YearsInCurrentRole"]


@dataclass
class Survey:
    """A shared table, with a linear and a logistic regression, and what no real row breaks."""

    path: str
    linear: str
    logistic: str
    laws: list = field(default_factory=list)


SURVEYS = {
    "Titanic": Survey(
        "tables/titanic.csv",
        "Fare ~ C(Pclass) + Sex + Age + SibSp + Parch + Embarked",
        "Survived ~ C(Pclass) + Sex + Age + SibSp + Parch + Fare",
    ),
    "IBM HR": Survey(
        "tables/ibm-hr.csv",
        "MonthlyIncome ~ Age + JobLevel + TotalWorkingYears + YearsAtCompany + Gender + Department"
        " + Education + OverTime + JobSatisfaction",
        "Attrition ~ Age + OverTime + MaritalStatus + BusinessTravel + JobSatisfaction"
        " + JobInvolvement"
        " + EnvironmentSatisfaction + DistanceFromHome + MonthlyIncome + NumCompaniesWorked"
        " + YearsSinceLastPromotion + Gender",
        [f"{more} >= {fewer}" for more, fewer in itertools.pairwise(CAREER)]
        + ["Age - 18 >= TotalWorkingYears", "YearsAtCompany >= YearsWithCurrManager"],
    ),
    "gss-cat": Survey(
        "people/gss-cat.csv",
        "tvhours ~ age + year + race + marital + partyid",
        "I((marital == 'Married') * 1) ~ age + year + race + partyid + tvhours",
    ),
    "Adult": Survey(
        "tables/adult.csv",
        "hr_per_week ~ age + education_num + sex + race + marital + occupation + capital_gain",
        "I((income == '>50K') * 1) ~ age + education_num + sex + race + relationship + occupation"
        " + hr_per_week + capital_gain + capital_loss",
        [
            "capital_gain == 0 or capital_loss == 0",
            "(education == 'Bachelors') == (education_num == 13)",
        ],
    ),
}
# The shared networks, with the columns that are categories, the first of which makes the groups.
NETWORKS = {
    "primary-school": (["form", "gender"], []),
    "fb100-reed": (["year", "status", "gender", "dorm", "major", "minor"], []),
    "twitch-engb": (["mature", "partner"], ["days", "views"]),
}


def is_number(column):
    return pandas.api.types.is_numeric_dtype(column) and not pandas.api.types.is_bool_dtype(column)


def coded(frames, bands=10):
    """The frames with each column as small codes, where numbers are cut as in the first frame."""
    result = [pandas.DataFrame(index=frame.index) for frame in frames]
    for name in frames[0]:
        cells = pandas.concat([frame[name] for frame in frames], ignore_index=True)
        if is_number(cells) and frames[0][name].nunique() > 12:
            cuts = frames[0][name].quantile(numpy.arange(1, bands) / bands).unique()
            cells = pandas.Series(numpy.searchsorted(cuts, cells)).where(cells.notna())
        codes = pandas.factorize(cells, use_na_sentinel=False)[0]
        for frame, part in zip(
            result, numpy.split(codes, numpy.cumsum([len(f) for f in frames])), strict=False
        ):
            frame[name] = part
    return result


def pairs(real, double):
    """The mean share that two columns' cross-tables have in common."""
    real, double = coded([real, double])
    shares = []
    for a, b in itertools.combinations(real, 2):
        cells = [frame[a].to_numpy() * 1000 + frame[b].to_numpy() for frame in (real, double)]
        size = max(each.max() for each in cells) + 1
        shares.append(
            numpy.minimum(
                *(numpy.bincount(each, minlength=size) / len(each) for each in cells)
            ).sum()
        )
    return numpy.mean(shares)


def correlation(real, double):
    numbers = [name for name in real if is_number(real[name]) and real[name].nunique() > 1]
    return (real[numbers].corr() - double[numbers].corr()).abs().max().max()


def as_matrix(frames):
    both = pandas.concat(frames, ignore_index=True)
    words = [name for name in both if not is_number(both[name])]
    return both.assign(
        **{name: both[name].fillna(BLANK).astype(str).astype("category") for name in words}
    )


def detection(real, double, rows=4000):
    """How well gradient boosting tells invented rows from real ones, as its AUC."""
    frames = [
        frame.sample(min(len(real), len(double), rows), random_state=1) for frame in (real, double)
    ]
    is_invented = numpy.repeat([0, 1], len(frames[0]))
    model = HistGradientBoostingClassifier(max_iter=60, random_state=1)
    folds = StratifiedKFold(3, shuffle=True, random_state=1)
    scores = cross_val_predict(
        model, as_matrix(frames), is_invented, cv=folds, method="predict_proba"
    )
    return roc_auc_score(is_invented, scores[:, 1])


def copies(learnt, other):
    """The share of the rows of `other` that equal a learnt row."""
    both = as_matrix([learnt, other])
    keys = pandas.util.hash_pandas_object(
        both.astype({name: float for name in both if is_number(both[name])}), index=False
    )
    return keys[len(learnt) :].isin(keys[: len(learnt)]).mean()


def closer(learnt, held_out, double, rows=1500):
    """The share of invented rows that are nearer to a learnt row than to a held-out one."""
    size = min(len(learnt), len(held_out))
    both = as_matrix(
        [learnt[:size], held_out[:size], double.sample(min(len(double), rows), random_state=1)]
    )
    numbers = both.select_dtypes("number")
    numbers = ((numbers - numbers.min()) / (numbers.max() - numbers.min())).fillna(-0.5)
    points = numpy.hstack(
        [numbers, pandas.get_dummies(both.select_dtypes("category")).to_numpy() / 2]
    )
    near, far = (
        NearestNeighbors(n_neighbors=1, metric="manhattan")
        .fit(half)
        .kneighbors(points[2 * size :])[0]
        for half in (points[:size], points[size : 2 * size])
    )
    return numpy.where(numpy.isclose(near, far), 0.5, near < far).mean()


def impossible(survey, double):
    return (
        1 - double.eval(" and ".join(f"({law})" for law in survey.laws)).mean()
        if survey.laws
        else 0.0
    )


def conclusions(fits):
    """For pairs of a real fit and its double's: the share of coefficients with the same sign and
    significance, the mean overlap of their 95% intervals, and how many effects are false."""
    same, overlap, false = [], [], 0
    for real, double in fits:
        for term in real.params.index.drop("Intercept"):
            if term not in double.params:
                same.append(real.pvalues[term] >= 0.05)
                overlap.append(0)
                continue
            verdicts = [
                numpy.sign(fit.params[term]) * (fit.pvalues[term] < 0.05) for fit in (real, double)
            ]
            same.append(verdicts[0] == verdicts[1])
            false += verdicts[1] != 0 and verdicts[0] != verdicts[1]
            (a, b), (c, d) = (fit.conf_int().loc[term] for fit in (real, double))
            shared = max(0, min(b, d) - max(a, c))
            overlap.append((shared / (b - a) + shared / (d - c)) / 2)
    return {"same": numpy.mean(same), "overlap": numpy.nanmean(overlap), "false": int(false)}


def regressions(survey, real, double):
    # A value of a few people would be the level that all others are compared with.
    def with_commonest_first(frame):
        words = [name for name in real if not is_number(real[name])]
        common = {
            name: real[name].value_counts().loc[lambda counts: counts >= 10].index for name in words
        }
        frame = frame.assign(
            **{name: frame[name].where(frame[name].isin(common[name])) for name in words}
        )
        return frame.assign(
            **{name: pandas.Categorical(frame[name], common[name]) for name in words}
        )

    frames = [with_commonest_first(frame) for frame in (real, double)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        linear = [models.ols(survey.linear, frame).fit() for frame in frames]
        logistic = [models.logit(survey.logistic, frame).fit(disp=0) for frame in frames]
    return conclusions([linear, logistic])


def halves(path, seed):
    table = pandas.read_csv(path).sample(frac=1, random_state=seed)
    return table[: len(table) // 2], table[len(table) // 2 :]


def judge_table(survey, learnt, held_out, double):
    learnt, held_out = learnt[double.columns], held_out[double.columns]
    return {
        "pairs_gap": pairs(held_out, learnt) - pairs(held_out, double),
        "correlation": correlation(learnt, double),
        "detection": detection(held_out, double),
        "impossible": impossible(survey, double),
        "copies": copies(learnt, double),
        "real_copies": copies(learnt, held_out),
        "closer": closer(learnt, held_out, double),
        **regressions(survey, learnt, double),
    }


class People:
    """A network with its users' columns, where categories are text."""

    def __init__(self, users, links, categories):
        self.users = pandas.read_csv(users, dtype=dict.fromkeys(categories, str))
        ids, links = pandas.Index(self.users.id), pandas.read_csv(links)
        self.ends = [ids.get_indexer(links[end]) for end in ("source", "target")]
        self.users["degree"] = numpy.bincount(numpy.concatenate(self.ends), minlength=len(ids))

    def at_ends(self, name):
        return [self.users[name].to_numpy()[end] for end in self.ends]

    def known(self, *names):
        return numpy.all(
            [pandas.notna(end) for name in names for end in self.at_ends(name)], axis=0
        )

    def homophily(self, name):
        known, column = self.known(name), self.users[name]
        graph = igraph.Graph(
            len(column), list(zip(*(end[known].tolist() for end in self.ends), strict=True))
        )
        if is_number(column):
            return graph.assortativity(column.rank().fillna(0).tolist(), directed=False)
        return graph.assortativity_nominal(
            pandas.factorize(column, use_na_sentinel=False)[0].tolist(), directed=False
        )

    def mixing(self, name, values):
        """The share of the links between each two of `values`. Beyond 20, only equal ones count."""
        a, b = (values.get_indexer(pandas.Series(end).fillna(BLANK)) for end in self.at_ends(name))
        cells = numpy.minimum(a, b) * 1000 + numpy.maximum(a, b)
        cells = cells if len(values) <= 20 else numpy.where(a == b, cells, -2)
        return pandas.Series(cells).value_counts(normalize=True)

    def equal_links(self, name, groups):
        (a, b), (group_a, group_b), known = (
            self.at_ends(name),
            self.at_ends(groups),
            self.known(name, groups),
        )
        return numpy.array(
            [
                (a == b)[known & ((group_a == group_b) == is_within)].mean()
                for is_within in (True, False)
            ]
        )

    def make_up(self, name, groups):
        return pandas.crosstab(
            self.users[groups], self.users[name].fillna(BLANK), normalize="index"
        )


def judge_network(real, double, categories, numbers):
    groups, others = categories[0], categories[1:]
    counts = {name: real.users[name].fillna(BLANK).value_counts() for name in categories}
    common = {
        name: each.index[each >= max(20, 0.05 * len(real.users))] for name, each in counts.items()
    }
    large = counts[groups].index[counts[groups] >= 20].drop(BLANK, errors="ignore")

    def mixing(name):
        both = [each.mixing(name, counts[name].index[counts[name] >= 5]) for each in (real, double)]
        return both[0].sub(both[1], fill_value=0).abs().sum() / 2

    def make_up(name):
        both = [
            each.make_up(name, groups).reindex(index=large, columns=common[name])
            for each in (real, double)
        ]
        return (both[0] - both[1]).abs().max().max()

    def degrees(people):
        frame = people.users[[*numbers, "degree"]].copy()
        for name in categories:
            cells = people.users[name].fillna(BLANK)
            levels = (
                counts[name].index[counts[name] >= 20] if len(counts[name]) <= 20 else common[name]
            )
            frame[name] = pandas.Categorical(
                cells.where(cells.isin(levels), "other"), [*levels, "other"]
            )
            frame[name] = frame[name].cat.remove_unused_categories()
        terms = categories + [f"numpy.log1p({name})" for name in numbers]
        return models.ols("numpy.log1p(degree) ~ " + " + ".join(terms), frame).fit()

    return {
        "homophily": max(
            abs(real.homophily(name) - double.homophily(name)) for name in categories + numbers
        ),
        "mixing": numpy.mean([mixing(name) for name in categories]),
        "within": max(
            abs(real.equal_links(name, groups) - double.equal_links(name, groups)).max()
            for name in others
        ),
        "make_up": max(make_up(name) for name in others),
        **conclusions([(degrees(real), degrees(double))]),
    }
