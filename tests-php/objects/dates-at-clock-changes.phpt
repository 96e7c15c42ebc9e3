--TEST--
Around every clock change of every zone, a date reads back as unserialize() gives it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('it would take minutes');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// From 1811, so that the days which Alaska and Samoa had twice are among them, to 2039.
[$cache, $changes, $wrong] = [new SimpleCache(), 0, []];
$describe = fn (DateTimeImmutable $date): string => $date->format('U.u c e I T');
foreach (DateTimeZone::listIdentifiers() as $name) {
    $zone = new DateTimeZone($name);
    foreach (array_slice($zone->getTransitions(-5_000_000_000, 2_200_000_000), 1) as ['ts' => $change]) {
        $changes++;
        foreach ([-86_400, -3600, -1, 0, 3599, 86_399] as $shift) {
            $date = (new DateTimeImmutable('@' . ($change + $shift)))->setTimezone($zone);
            $cache->set('date', $date);
            if ($describe($cache->get('date')) !== $describe(unserialize(serialize($date)))) {
                $wrong[$name] ??= $describe($date);
            }
        }
    }
}
Show::values($changes > 10_000, $wrong);
?>
--EXPECT--
true []
