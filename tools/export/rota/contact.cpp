#include "tools/export/rota/contact.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo::rota {
namespace {

// Each list has a blank on both sides of every word.
constexpr std::string_view kPhoneWords =
    " phone phones telephone phonenumber tel mobile mobil mob cell cellphone gsm telefon "
    "telefonnummer rufnummer handy handynummer mobilnummer téléphone tél portable teléfono "
    "telefono móvil movil celular cellulare telefone telemóvel telefoon telefoonnummer mobiel "
    "telefonní telefón telefonu komórka puhelin puhelinnumero tlf телефон тел ";
constexpr std::string_view kContactWords = " contact kontakt contacto contatto contato ";
/// These may stand beside any other word of a header without changing its meaning.
constexpr std::string_view kFillerWords =
    " site customer client delivery visit visiting service shipping ship to full line name code "
    "no nr num number and und de di a ";

enum AddressPart : std::uint8_t { kStreet, kHouse, kPostcode, kTown, kRegion, kAddressParts };
constexpr std::array<std::string_view, kAddressParts> kAddressWords{
    " address addr street adresse anschrift straße strasse rue dirección direccion domicilio "
    "calle indirizzo endereço morada rua adres straat adresa ulice ulica adress osoite адрес "
    "улица ",
    " house housenumber hausnummer hausnr huisnummer civico čp ",
    " postcode post postal postalcode zip zipcode plz postleitzahl cp código codigo cap cep psč "
    "psc kod pocztowy postnummer postinumero индекс ",
    " city town ort stadt ville commune ciudad localidad municipio città citta comune cidade "
    "plaats woonplaats stad město mesto obec miasto miejscowość kaupunki город ",
    " state province country land pays país pais paese země kraj страна "};

/// A shorter run of digits is an extension or an hour, and E.164 allows no longer one.
constexpr size_t kFewestDigits = 6;
constexpr size_t kMostDigits = 15;
/// No area code is this long, so a slash or a bracket after so many digits ends the number.
constexpr size_t kDigitsOfALocalNumber = 7;

bool is_listed(std::string_view list, const std::string& word) {
  return list.find(' ' + word + ' ') != std::string_view::npos;
}

std::vector<std::string> telling_words(const std::string& header) {
  std::vector<std::string> words = words_of(header);
  std::erase_if(words, [](const std::string& word) { return is_listed(kFillerWords, word); });
  return words;
}

bool is_phone_header(const std::vector<std::string>& words) {
  if (words.size() == 1 && is_listed(kContactWords, words.front())) return true;
  return std::ranges::any_of(words, [](const auto& word) { return is_listed(kPhoneWords, word); });
}

/// Every word must name a part, since an "email address" or a "billing address" is no place to go.
/// The last word decides, as in "Address city", but "Street and house number" is the street.
std::optional<AddressPart> address_part(const std::vector<std::string>& words) {
  std::optional<AddressPart> part;
  for (const std::string& word : words) {
    const auto found = std::ranges::find_if(
        kAddressWords, [&](std::string_view list) { return is_listed(list, word); });
    if (found == kAddressWords.end()) return std::nullopt;
    const auto named = static_cast<AddressPart>(found - kAddressWords.begin());
    if (!part || named != kHouse) part = named;
  }
  return part;
}

void append_part(std::string& text, std::string_view between, std::string_view more) {
  if (!more.empty()) text.append(text.empty() ? "" : between).append(more);
}

bool is_decimal_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes the number that `text` starts with off it.
PhoneNumber take_number(std::string_view& text) {
  PhoneNumber number{.dialled = text.starts_with('+') ? "+" : ""};
  size_t end = 1;
  for (size_t at = number.dialled.size(); at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    const bool is_whole = number.dialled.size() >= kDigitsOfALocalNumber;
    const bool another_follows =
        rest.front() == ' ' &&
        std::min(rest.find_first_not_of("0123456789", 1), rest.size()) > kDigitsOfALocalNumber + 1;
    // A program that took the column for numbers has written 5550100 as 5550100.0.
    if (is_whole && (rest == ".0" || rest.starts_with(" - ") || another_follows)) break;
    if (rest.starts_with("(0)") && number.dialled.starts_with('+')) {
      at += 2;  // That zero is dialled only from within the country.
    } else if (is_decimal_digit(rest.front())) {
      number.dialled += rest.front();
      end = at + 1;
    } else if (rest.substr(0, 1).find_first_of(is_whole ? " .-)" : " .-)(/") != 0) {
      break;
    }
  }
  number.written = text.substr(0, end);
  text.remove_prefix(end);
  return number;
}

}  // namespace

Contact contact_of(const Named<std::string>& notes) {
  Contact contact;
  std::array<std::string, kAddressParts> parts;
  // Without a street or a town, a column such as "State" or "Post" means something else.
  const bool has_address = std::ranges::any_of(notes, [](const auto& note) {
    const std::optional<AddressPart> part = address_part(telling_words(note.first));
    return !note.second.empty() && (part == kStreet || part == kTown);
  });
  for (const auto& [header, cell] : notes) {
    if (cell.empty()) continue;
    const std::vector<std::string> words = telling_words(header);
    if (is_phone_header(words) && !phone_numbers(cell).empty()) {
      append_part(contact.phone, ", ", cell);
    } else if (const std::optional<AddressPart> part = address_part(words); part && has_address) {
      append_part(parts[*part], ", ", cell);
    } else {
      contact.other_notes.emplace_back(header, cell);
    }
  }
  append_part(parts[kStreet], " ", parts[kHouse]);
  append_part(parts[kPostcode], " ", parts[kTown]);
  for (const AddressPart part : {kStreet, kPostcode, kRegion})
    append_part(contact.address, ", ", parts[part]);
  return contact;
}

std::vector<PhoneNumber> phone_numbers(std::string_view text) {
  std::string plain = plain_blanks(text);
  for (const std::string_view dash : {"\u2010", "\u2011", "\u2013"}) replace_all(plain, dash, "-");
  std::vector<PhoneNumber> numbers;
  // A spreadsheet that has written 4.20602E+11 has lost the last digits.
  if (parse_number(plain) && lower_case(plain).find('e') != std::string::npos) return numbers;
  for (std::string_view rest = plain; !rest.empty();) {
    if (rest.starts_with("(+") || rest.substr(0, 1).find_first_of("+(0123456789") != 0) {
      rest.remove_prefix(1);
      continue;
    }
    PhoneNumber number = take_number(rest);
    const size_t digits = std::ranges::count_if(number.dialled, is_decimal_digit);
    if (digits >= kFewestDigits && digits <= kMostDigits) numbers.push_back(std::move(number));
  }
  return numbers;
}

}  // namespace rondo::rota
