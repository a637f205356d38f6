//! The English that goes with the usual names of tables and columns. Lists of words are parted by commas.

pub(super) const TOTALS: [&str; 6] = ["total", "combined", "sum", "average", "mean", "avg"];

pub(super) fn items(list: &'static str) -> impl Iterator<Item = &'static str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// Whether `noun`, or its last word, is in `list`.
pub(super) fn is_among(noun: &str, list: &'static str) -> bool {
    items(list)
        .any(|item| noun.strip_suffix(item).is_some_and(|start| start.is_empty() || start.ends_with(' ')))
}

pub(super) const ABBREVIATIONS: [(&str, &str); 17] = [
    ("qty", "quantity"),
    ("amt", "amount"),
    ("dept", "department"),
    ("emp", "employee"),
    ("cust", "customer"),
    ("prod", "product"),
    ("addr", "address"),
    ("desc", "description"),
    ("yr", "year"),
    ("pop", "population"),
    ("dob", "birth date"),
    ("birthdate", "birth date"),
    ("birthday", "birth date"),
    ("mgr", "manager"),
    ("firstname", "first name"),
    ("lastname", "last name"),
    ("dt", "date"),
];

/// The last word of a column that identifies something.
pub(super) const KEYS: &str = "id, code, key, no, nr, number, num, ref, fk, uuid, sku, isbn";
pub(super) const NAMES: &str = "name, full name, title, label, username, subject";
/// Text that belongs to one thing, and by which nobody groups things.
pub(super) const DETAILS: &str = "email, mail, phone, telephone, fax, mobile, address, street, description, note, comment, \
    remark, url, website, password, hash, token, summary, body, text, first name, last name, surname, zip, postcode, zipcode";
/// Columns whose values are nouns for the things: "engineers".
pub(super) const CLASSES: &str = "type, kind, category, title, role, position, job, occupation, profession, species, breed, \
    genre, specialty, speciality, class, rank";
/// Columns whose values are adjectives for the things: "pending".
pub(super) const QUALITIES: &str =
    "status, stage, color, colour, gender, sex, priority, level, size, condition, severity";
pub(super) const PLACES: &str = "city, town, village, country, state, province, region, county, district, continent, location, \
    address, place, building, room, office, site, campus, neighborhood, neighbourhood, branch, warehouse";
pub(super) const PEOPLE: &str = "person, customer, client, buyer, user, shopper, employee, staff, worker, author, writer, artist, \
    singer, musician, composer, director, actor, teacher, instructor, professor, lecturer, tutor, student, pupil, owner, member, \
    reader, borrower, patron, doctor, physician, vet, nurse, patient, player, coach, driver, guest, passenger, manager, \
    supervisor, rep, representative, salesperson, agent, contact, volunteer, donor, athlete, pilot, trainer, assignee";
/// Columns that name another row of the same table, or of a table of people.
pub(super) const SUPERIORS: &str =
    "manager, supervisor, boss, head, lead, mentor, parent, rep, representative, advisor";
pub(super) const BUYERS: &str = "customer, client, buyer, user, shopper, guest, member";
pub(super) const MONEY: &str = "price, cost, fee, fare, salary, wage, pay, income, total, amount, revenue, budget, balance, value, \
    profit, rent, sale, subtotal, payment, bonus, fine, tax";
/// Numbers that nobody adds up.
pub(super) const MARKS: &str = "grade, mark, score, rating, star";
/// What a buyer spends, the likeliest first.
pub(super) const OUTLAYS: &str =
    "total, total amount, total price, amount, total cost, revenue, payment, value";
/// What "large" measures, the likeliest first.
pub(super) const SIZES: &str =
    "size, area, population, capacity, total, amount, value, budget, revenue, seat, enrollment, quantity";

pub(super) const SYNONYMS: [&str; 15] = [
    "employee, worker, staff member, staff",
    "customer, client",
    "product, item",
    "movie, film",
    "track, song",
    "city, town",
    "country, nation",
    "teacher, instructor",
    "course, class",
    "doctor, physician",
    "supplier, vendor",
    "company, firm",
    "price, cost",
    "salary, pay, wage",
    "total, amount, value, revenue, sale",
];

/// The words that go with a column of numbers.
pub(super) struct Scale {
    pub columns: &'static str,
    pub more: &'static str,
    pub less: &'static str,
    /// Verbs whose object is the number.
    pub verbs: &'static str,
}

const fn scale(columns: &'static str, more: &'static str, less: &'static str, verbs: &'static str) -> Scale {
    Scale { columns, more, less, verbs }
}

pub(super) const SCALES: [Scale; 14] = [
    scale("price, cost, fee, fare, rent", "expensive, costly, pricey", "cheap, inexpensive", "cost"),
    scale("total, amount", "expensive, valuable", "cheap", ""),
    scale(
        "salary, wage, pay, income",
        "highest paid, best paid, top paid",
        "lowest paid, worst paid",
        "earn, make",
    ),
    scale("age", "old", "young", ""),
    scale(
        "length, duration, runtime, minute, second, millisecond, hour, page, distance, night",
        "long",
        "short",
        "",
    ),
    scale("weight, mass", "heavy", "light", "weigh"),
    scale("height, elevation, altitude", "tall, high", "short, low", ""),
    scale("population", "populous, populated", "", ""),
    scale("rating, star", "good, highest rated, best rated, top rated", "bad, lowest rated, worst rated", ""),
    scale("score, goal, point, grade, mark, gpa", "good", "bad", "score"),
    scale("speed", "fast", "slow", ""),
    scale("depth", "deep", "shallow", ""),
    scale("width", "wide", "narrow", ""),
    scale("temperature", "hot, warm", "cold, cool", ""),
];

/// How a unit is written at the end of a column's name or in a question. The first is its name.
pub(super) const UNITS: [&str; 19] = [
    "dollar, dollars, usd",
    "euro, euros, eur",
    "pound, pounds, gbp",
    "percent, pct",
    "pound, pounds, lb, lbs",
    "kilogram, kilograms, kg, kilos",
    "gram, grams, g",
    "kilometre, kilometres, kilometers, km",
    "metre, metres, meters, m",
    "centimetre, centimetres, centimeters, cm",
    "mile, miles, mi",
    "foot, feet, ft",
    "year, years",
    "day, days",
    "hour, hours, hrs",
    "minute, minutes, min, mins",
    "second, seconds, sec",
    "millisecond, milliseconds, ms",
    "square_kilometre, square kilometres, square kilometers, km2, sqkm",
];

/// Who does what to the things that refer to them. A verb may have a preposition.
pub(super) const AGENTS: [(&str, &str); 17] = [
    ("customer, client, buyer, shopper", "buy, purchase, order"),
    ("author, writer", "write"),
    ("artist, band, singer, musician", "record, perform, sing, make, release"),
    ("composer", "compose, write"),
    ("director", "direct"),
    ("actor", "act in, star in, appear in, play in"),
    ("teacher, instructor, professor, lecturer, tutor, trainer", "teach"),
    ("student, pupil", "take, study, attend"),
    ("supplier, vendor", "supply, provide, sell"),
    ("seller, store, shop, salesperson", "sell"),
    ("manufacturer, brand, maker, producer", "make, manufacture, produce"),
    ("publisher", "publish"),
    ("owner", "own"),
    ("doctor, physician, vet, nurse", "treat, see"),
    ("airline, carrier, operator, pilot, driver", "operate, fly, drive"),
    ("manager, supervisor, boss, head, lead, coach", "manage, supervise, lead, head, coach"),
    ("employee, staff, worker, rep, agent", "work on, handle"),
];

/// Nouns that end as a "picker" does, and come from no verb.
pub(super) const NO_AGENTS: &str = "order, number, color, member, filter, gender, quarter, semester, chapter, center, river, \
    sector, floor, flavor, major, cluster, weather, paper, partner, character, computer, sensor, tier, manner, user, donor, vendor";

/// What people do to the things that a table of these links them to.
pub(super) const EVENTS: [(&str, &str); 13] = [
    ("order, purchase", "order, buy, purchase"),
    ("visit, appointment", "visit, see"),
    ("review", "review"),
    ("rating", "rate"),
    ("booking, reservation", "book, reserve"),
    ("rental", "rent"),
    ("loan, checkout, borrowing", "borrow"),
    ("enrollment, enrolment", "take, attend, enroll in, enrol in"),
    ("registration", "register for"),
    ("attendance", "attend"),
    ("subscription", "subscribe to"),
    ("assignment", "work on"),
    ("donation", "donate to"),
];
/// What people do to the records that refer to them.
pub(super) const RECORD_VERBS: &str = "place, make, submit, write, create";
/// What is said of a record with its only date.
pub(super) const DATED: &str = "placed, made, issued, created, dated, held, recorded, published, released";

/// The verb and the participle for a word in the name of a column of dates, where they are not regular.
pub(super) const HAPPENINGS: [(&str, &str, &str); 16] = [
    ("birth", "", "born"),
    ("born", "", "born"),
    ("death", "die", "died"),
    ("due", "", "due"),
    ("ship", "ship", "shipped"),
    ("signup", "join", "signed up"),
    ("registration", "register", "registered"),
    ("publication", "", "published"),
    ("delivery", "arrive", "delivered"),
    ("payment", "", "paid"),
    ("sale", "", "sold"),
    ("loan", "", "borrowed"),
    ("admission", "", "admitted"),
    ("built", "", "built"),
    ("sold", "", "sold"),
    ("paid", "", "paid"),
];

/// The prepositions for the two ends of a journey.
pub(super) const ENDS: [(&str, &str, &str); 2] = [
    ("origin, source, from, departure, sender", "from", "depart from, leave from, start in"),
    ("destination, dest, to, arrival, recipient", "to", "go to, fly to, arrive in, arrive at"),
];
