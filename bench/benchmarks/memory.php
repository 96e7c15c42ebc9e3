<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Generator;

require __DIR__ . '/../lib/autoload.php';

// The shared memory that an entry takes, by apcu_sma_info().
// The mean of 500 entries that have not been read. Read often, an array may also take room that nothing else needs.

const ENTRIES = 500;

$measure = function (string $title): Generator {
    $shape = Shape::from($title);
    $before = apcu_sma_info(true)['avail_mem'];
    foreach (range(1, ENTRIES) as $id) {
        // A value from a database or a decoder shares none of its parts, as one built from literals does.
        apcu_store("item.$id", unserialize(serialize($shape->make($id))));
    }
    yield ($before - apcu_sma_info(true)['avail_mem']) / ENTRIES;
    foreach (range(1, ENTRIES) as $id) {
        $shape->check(apcu_fetch("item.$id"), $id);
    }
};
$titles = array_column([Shape::Text, Shape::Rows10, Shape::Rows1000, Shape::Mapping, Shape::Objects20], 'value');
Report::table('bytes', Score::rows(Turns::medians($titles, Side::settings(1024, 4096), $measure)));
